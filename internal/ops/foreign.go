package ops

// Proofs that others write: VIPR files, and duals alone.

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/certify/vipr"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/solution"
)

// A proofFile is an open file of which the beginning has been looked at.
type proofFile struct {
	name string
	raw  io.ReadCloser
	text *bufio.Reader // unpacked
	head []byte        // decoded
}

func openProof(in Input) (f *proofFile, err error) {
	const headSize = 4096
	f = &proofFile{name: in.Name}
	if f.raw, err = in.Open(); err != nil {
		return nil, files.Locate(in.Name, err)
	}
	if f.text, err = files.Unpacked(f.raw); err != nil {
		return nil, errors.Join(files.Locate(in.Name, err), f.raw.Close())
	}
	head, _ := f.text.Peek(headSize) // an error comes again when the file is read
	f.head, _ = io.ReadAll(decoded(bytes.NewReader(head)))
	return f, nil
}

func decoded(r io.Reader) io.Reader {
	return transform.NewReader(r, unicode.BOMOverride(transform.Nop))
}

var (
	viprStart        = regexp.MustCompile(`^\s*(%|VER\s)`)
	certificateStart = regexp.MustCompile(`^[\s\x00]*(\{|$)`)
	certificateKey   = regexp.MustCompile(`(?i)^(format|status|proves|objective|crossed|sink|basis|convexity|terms|comment|note)$`)
)

func (f *proofFile) isVIPR() bool { return viprStart.Match(f.head) }

// isCertificate takes JSON for a certificate, unless it names no format of ours and has a key that no certificate has.
func (f *proofFile) isCertificate() bool {
	if !certificateStart.Match(f.head) {
		return false
	}
	keys := json.NewDecoder(bytes.NewReader(f.head))
	for _, err := keys.Token(); err == nil; err = keys.Decode(new(json.RawMessage)) {
		token, _ := keys.Token()
		if key, isKey := token.(string); isKey && !certificateKey.MatchString(key) {
			return bytes.Contains(f.head, []byte(`"uso-exact/`))
		} else if !isKey {
			break
		}
	}
	return true
}

// input gives the content once.
func (f *proofFile) input() Input {
	return Input{f.name, func() (io.ReadCloser, error) { return io.NopCloser(f.text), nil }}
}

// checkVIPR reads the file twice if it can, since the first time shows when each constraint can be freed.
func (r Request) checkVIPR(ctx context.Context, f *proofFile) (claim *vipr.Claim, err error) {
	options := vipr.Options{Complete: completeStep}
	if seeker, canSeek := f.raw.(io.Seeker); canSeek {
		if _, err := seeker.Seek(0, io.SeekCurrent); err == nil {
			r.begin("reading the proof")
			options.LastUses = vipr.LastUses(ctx, decoded(f.text))
			if _, err = seeker.Seek(0, io.SeekStart); err == nil {
				f.text, err = files.Unpacked(f.raw)
			}
			if err != nil {
				return nil, files.Locate(f.name, err)
			}
		}
	}
	r.begin("checking the proof")
	claim, err = vipr.Check(ctx, decoded(f.text), options)
	if syntax, isSyntax := errors.AsType[*vipr.SyntaxError](err); isSyntax {
		return nil, &files.Error{File: f.name, Line: syntax.Line, Err: syntax.Err}
	}
	return claim, err
}

func completeStep(ctx context.Context, lp *model.Model) (rational.Vector, error) {
	result, err := uso.Solve(ctx, lp, quickly)
	switch {
	case err != nil:
		return rational.Vector{}, err
	case result.Status == certify.Infeasible:
		return result.Farkas(), nil
	}
	return result.Duals, nil
}

// verifyVIPR fills in the verdict. The document is nil if the proof is to be checked alone.
func (r Request) verifyVIPR(ctx context.Context, f *proofFile, document *modelfile.Document, v *Verdict) (err error) {
	v.VIPR, err = machine.Await(r.watched(ctx), func() (*vipr.Claim, error) { return r.checkVIPR(ctx, f) })
	if err == nil && document != nil {
		r.begin("comparing the proof's problem with the model")
		v.Integers = len(document.Integers)
		var own *vipr.Claim
		own, err = machine.Await(r.watched(ctx), func() (*vipr.Claim, error) { return v.VIPR.For(ctx, v.Model, document.Integers) })
		v.VIPR = cmp.Or(own, v.VIPR)
	}
	if errors.As(err, &v.VIPRRejection) {
		return nil
	}
	return err
}

// verifyDuals fills in the verdict. An objective that the file states is its claim.
func (r Request) verifyDuals(ctx context.Context, f *proofFile, document *modelfile.Document, v *Verdict) error {
	var answer *solution.Solution
	file, err := r.readAnswer(ctx, f.input(), solution.ReadOptions{Holds: solution.Duals})
	if err == nil {
		answer, err = file.ParseDocument(document)
	}
	if err != nil {
		return fmt.Errorf("%w (it is no certificate and no VIPR proof either)", err)
	}
	switch answer.Status {
	case solution.Infeasible, solution.Unbounded, solution.NoOptimum, solution.DualInfeasible:
		return fmt.Errorf(`%s states the status %q, which a bound does not prove; "uso-exact check" judges a solver's answer`,
			f.name, answer.Status)
	}
	if answer.Duals == nil && len(v.Model.Rows) > 0 {
		return fmt.Errorf(`%s has no duals, and so proves nothing; "uso-exact check" judges a solver's answer`, f.name)
	}
	numbers := func(values []solution.Value) (list []rational.Number) {
		for _, value := range values {
			list = append(list, value.Number)
		}
		return list
	}
	bound, err := machine.Await(r.watched(ctx), func() (rational.Number, error) {
		return certify.Bound(ctx, v.Model, numbers(answer.Duals), numbers(answer.X))
	})
	if err != nil {
		return err
	}
	if claim := answer.Objective; claim != nil && !claim.Equal(bound) && (claim.Cmp(bound) > 0) != v.Model.Maximize {
		return &certify.Rejection{Reason: fmt.Sprintf("the duals prove the bound %s, which misses the stated objective by %s",
			bound.Decimal(12), bound.Sub(claim.Number).Abs().Decimal(3))}
	}
	v.Bound = &bound
	return nil
}
