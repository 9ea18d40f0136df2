package main

import (
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
)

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
