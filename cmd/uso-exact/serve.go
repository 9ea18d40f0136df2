package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/worker"
)

func newServeCommand() *cobra.Command {
	var abandon bool
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Answer another program on standard input and output",
		Long: `Answer requests on standard input until it ends. Each request and each reply is
a line of JSON, which binary arrays may follow. The Python package is one client;
docs/protocol.md says how to write another.`,
		Example: `  echo '{"protocol": "uso-exact-worker/1", "op": "version"}' | uso-exact serve`,
		Args:    arguments(),
		RunE: func(cmd *cobra.Command, _ []string) error {
			ctx, cancel := context.WithCancel(cmd.Context())
			defer cancel()
			var hangUp func()
			if abandon {
				hangUp = cancel
			}
			err := machine.RunLimited(ctx, func() error {
				return worker.Serve(ctx, cmd.InOrStdin(), cmd.OutOrStdout(), currentVersion(), hangUp)
			})
			// A stop has been told in the reply, and a client that may hang up needs no exit code.
			if ctx.Err() != nil || abandon && machine.Stopped(err) {
				return context.Cause(cmd.Context()) // nil if the client hung up
			}
			return err
		},
	}
	cmd.Flags().BoolVar(&abandon, "abandon", false, "exit when standard input ends, even during a request")
	cmd.AddCommand(newSaveCommand())
	return cmd
}
