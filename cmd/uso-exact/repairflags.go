package main

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// repairFlags are the flags of every command that can repair its model.
type repairFlags struct {
	wanted bool
	rows   []string
	limit  repairLimit
}

// addRepairFlags adds --repair, --repair-rows and --repair-limit to cmd.
func addRepairFlags(cmd *cobra.Command) *repairFlags {
	f := new(repairFlags)
	flags := cmd.Flags()
	flags.BoolVar(&f.wanted, "repair", false, "use the nearest model that has an optimum, and say what changed")
	flags.StringArrayVar(&f.rows, "repair-rows", nil, "let a repair move only the rows `NAMES`, as in a,b,need*")
	flags.Var(&f.limit, "repair-limit", "repair defects of Q up to this share of its size (default 1e-3)")
	return f
}

type repairLimit struct{ rational.Number }

func (*repairLimit) Type() string { return "SHARE" }

func (l *repairLimit) Set(text string) (err error) {
	l.Number, err = rational.Parse(text)
	if err != nil || l.Sign() <= 0 {
		return errors.New("want a positive number such as 0.01")
	}
	return nil
}

// read reads a model that may be repaired, and so lets its Q be asymmetric.
func (f *repairFlags) read(cmd *cobra.Command, path string, options modelfile.Options) (*modelfile.Document, error) {
	if !f.wanted && (f.rows != nil || !f.limit.IsZero()) {
		return nil, usageError(cmd, errors.New("--repair-rows and --repair-limit need --repair"))
	}
	options.Symmetrize = f.wanted
	return readDocument(cmd, path, options)
}

func (f *repairFlags) options(document *modelfile.Document, solving uso.Options) analysis.RepairOptions {
	return analysis.RepairOptions{
		Options: solving, Rows: f.rowNames(document.Model), Limit: f.limit.Number, Averaged: document.Averaged,
	}
}

// rowNames splits the lists at their commas, except one that is itself a row's name, as flow[a,b] may be.
func (f *repairFlags) rowNames(m *model.Model) []string {
	var names []string
	for _, list := range f.rows {
		if slices.ContainsFunc(m.Rows, func(row model.Row) bool { return row.Name == list }) {
			names = append(names, list)
		} else {
			names = append(names, strings.Split(list, ",")...)
		}
	}
	return names
}

// apply replaces the document's model by the one that solve --repair solves,
// with its optimum proved at the level Answer. Without --repair it returns nil.
func (f *repairFlags) apply(cmd *cobra.Command, document *modelfile.Document) (*analysis.Repaired, error) {
	if !f.wanted {
		return nil, nil
	}
	repaired, err := f.run(cmd.Context(), document, uso.Options{Prove: certify.Answer})
	if repaired != nil {
		document.Model = repaired.Model
	}
	return repaired, err
}

// run repairs the document's model. With a stop it returns what was proved, even if the work is abandoned.
func (f *repairFlags) run(
	ctx context.Context, document *modelfile.Document, solving uso.Options,
) (*analysis.Repaired, error) {
	var reached atomic.Pointer[analysis.Repaired]
	repaired, err := supervise(ctx, func(stage func(string)) (*analysis.Repaired, error) {
		options := f.options(document, solving)
		options.Progress, options.Reached = stage, reached.Store
		options.Answered = func(r *uso.Result) { stage(report.Announcement(r, true)) }
		return analysis.Repair(ctx, document.Model, options)
	})
	if repaired == nil && machine.Stopped(err) {
		repaired = reached.Load()
	}
	return repaired, err
}
