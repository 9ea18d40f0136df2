package main

import (
	"context"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/files"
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

// newSaveCommand lets the Python package write a file by the rules of every
// command. It is no op of the worker, which opens no file: a process of its own
// has the caller's present user and umask.
func newSaveCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "save FILE SIZE",
		Short:  "Write SIZE bytes of standard input to FILE, whole or not at all",
		Hidden: true,
		Args:   arguments("FILE", "SIZE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			size, err := strconv.ParseUint(args[1], 10, 63)
			if err != nil {
				return usageError(cmd, err)
			}
			return files.Write(args[0], func(w io.Writer) error {
				return machine.RunLimited(cmd.Context(), func() error {
					_, err := io.CopyN(w, cmd.InOrStdin(), int64(size)) // fails if the caller dies on the way
					return err
				})
			})
		},
	}
}
