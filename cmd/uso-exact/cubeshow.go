package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/papers"
	"github.com/uso-exact/uso/seesaw"
)

func newCubeShowCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show CUBE",
		Short: "Print all outmaps of a cube and test its properties",
		Long: `Show evaluates every vertex of a cube of up to 16 directions. It prints the
outmaps, the sink and the source, whether the orientation is a USO (if not, a
face that shows it), a directed cycle if there is one, and whether the Holt-Klee
condition holds. CUBE is a model file, an LCP file, or outmaps in brackets.`,
		Example: `  uso-exact cube show model.mps --svg cube.svg
  uso-exact cube show model.mps --cut-after 0
  uso-exact cube show '[5 4 2 7 0 3 6 1]'`,
	}
	input, pictures, show := addCubeFlags(cmd), addPictureFlags(cmd), addReportFlag(cmd)
	cmd.RunE = cubeArguments(func(cmd *cobra.Command, args []string) error {
		s, err := pictures.read(cmd, input, args[0])
		if err != nil {
			return err
		}
		properties, err := s.Show(cmd.Context())
		if err == nil {
			err = pictures.write(cmd, s, nil)
		}
		return show(properties, err)
	}, "CUBE")
	return cmd
}

func newCubeFindCommand() *cobra.Command {
	var opts seesaw.Options
	cmd := &cobra.Command{
		Use:   "find CUBE",
		Short: "Run a sink finder and count its evaluations",
		Long: `Find runs a sink finder and counts the vertices it evaluates. A picture shows its
jumps. CUBE is a model file, an LCP file, or outmaps in brackets. On an
orientation that is no USO, a finder ends at a sink or with an error.

The rules, with their most evaluations in dimension n = 0, 1, 2, ...:
  improved          the improved Seesaw: 1, 2, 3, 5, 7, 13, 20, O(1.606^n)
  fibonacci         the Fibonacci Seesaw: 1, 2, 3, 5, 8, 13, 21, O(1.619^n)
  product           products of 4-cubes: 1, 2, 3, 5, 7, 14, 21, O(1.627^n)
  bottom-antipodal  jump across all outgoing edges; after a loop, use least-index
  random-edge       follow a random outgoing edge; repeated vertices count
  least-index       follow the first outgoing edge (Murty's rule): 2^n`,
		Example: `  uso-exact cube find model.mps --trace
  uso-exact cube find '[5 4 2 7 0 3 6 1]' --rule least-index --start 3 --svg walk.svg`,
	}
	input, pictures, show := addCubeFlags(cmd), addPictureFlags(cmd), addReportFlag(cmd)
	addRuleFlags(cmd, &opts)
	start := cmd.Flags().String("start", "0", "the first `VERTEX`: its number, or its directions as in x1,x3")
	trace := cmd.Flags().Bool("trace", false, "list every evaluation")
	cmd.RunE = cubeArguments(func(cmd *cobra.Command, args []string) error {
		s, err := pictures.read(cmd, input, args[0])
		if err != nil {
			return err
		}
		if opts.Start, err = s.ParseVertex(cmd.Context(), *start); err != nil {
			return err
		}
		search, err := s.Find(cmd.Context(), opts, *trace || pictures.wanted())
		if search == nil || search.Evaluations == 0 {
			return err
		}
		// How far a finder came is worth seeing when it fails, too.
		if err := pictures.write(cmd, s, search.Visits()); err != nil {
			return err
		}
		if !*trace {
			search.Trace = nil
		}
		return errors.Join(err, show(search, nil))
	}, "CUBE")
	return cmd
}

func newCubeCompareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare CUBE OTHER",
		Short: "Tell whether two cubes are isomorphic",
		Long: `Compare looks for a renaming and mirroring of directions that turns one
orientation into the other. Each is a model file, an LCP file, or outmaps in
brackets. The exit code is 0 for either answer.`,
		Example: `  uso-exact cube compare '[5 4 2 7 0 3 6 1]' '[0 3 6 1 5 4 2 7]'`,
	}
	input, show := addCubeFlags(cmd), addReportFlag(cmd)
	cmd.RunE = cubeArguments(func(cmd *cobra.Command, args []string) error {
		first, err := input.read(cmd, args[0])
		if err != nil {
			return err
		}
		second, err := input.read(cmd, args[1])
		if err != nil {
			return err
		}
		return show(papers.Compare(cmd.Context(), first, second))
	}, "CUBE", "OTHER")
	return cmd
}

func addRuleFlags(cmd *cobra.Command, opts *seesaw.Options) {
	choiceFlag(cmd, &opts.Rule, "rule", "the sink finder", seesaw.Rules()...)
	cmd.Flags().Uint64Var(&opts.Seed, "seed", 1, "the seed of random-edge")
}

// pictureFlags name the files to draw a cube in.
type pictureFlags struct {
	svg, dot string
}

func addPictureFlags(cmd *cobra.Command) *pictureFlags {
	f := new(pictureFlags)
	cmd.Flags().StringVar(&f.svg, "svg", "", "draw a cube of up to 5 directions in this SVG `FILE`")
	cmd.Flags().StringVar(&f.dot, "dot", "", "draw it in this Graphviz `FILE`")
	return f
}

func (f *pictureFlags) wanted() bool { return f.svg != "" || f.dot != "" }

// read reads the cube, refuses a picture of it that cannot be made, and moves the
// report out of the way of one on standard output.
func (f *pictureFlags) read(cmd *cobra.Command, input *cubeFlags, argument string) (*papers.Subject, error) {
	s, err := input.read(cmd, argument)
	if err != nil {
		return nil, err
	}
	screen, err := checkOutputs(cmd, argument, "svg", "dot")
	if err != nil || !f.wanted() {
		return s, err
	}
	cmd.SetOut(screen)
	return s, s.CheckPicture()
}

func (f *pictureFlags) write(cmd *cobra.Command, s *papers.Subject, visits []cube.Set) error {
	if !f.wanted() {
		return nil
	}
	picture, err := s.Picture(cmd.Context(), visits)
	if err == nil && f.svg != "" {
		err = writeFile(f.svg, picture.WriteSVG)
	}
	if err == nil && f.dot != "" {
		err = writeFile(f.dot, picture.WriteDot)
	}
	return err
}
