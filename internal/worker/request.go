package worker

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// A request has the keys of all ops. docs/protocol.md says which op reads which.
type request struct {
	envelope
	Protocol    string     `json:"protocol"`
	Op          string     `json:"op"`
	TimeLimit   float64    `json:"time_limit"`   // in seconds; 0 is none
	TimeSpent   float64    `json:"time_spent"`   // of the limit, before the request was sent
	MemoryLimit string     `json:"memory_limit"` // as in 512MiB; absent means what the machine can spare
	Model       *arrays    `json:"model"`
	ModelFile   *modelFile `json:"model_file"`

	Format modelfile.Format `json:"format"`

	Prove   string     `json:"prove"`
	Method  uso.Method `json:"method"`
	Start   *start     `json:"start"`
	Want    []string   `json:"want"`
	Measure bool       `json:"measure"`
	Lean    bool       `json:"lean"`

	X         *int            `json:"x"` // as the exact part of a packedVector
	Duals     *int            `json:"duals"`
	Objective json.RawMessage `json:"objective"`

	Certificate *file           `json:"certificate"`
	Plain       bool            `json:"plain"`
	Solution    *file           `json:"solution"`
	Tolerance   json.RawMessage `json:"tolerance"`

	Columns  []string        `json:"columns"`
	Only     []string        `json:"only"`
	Fraction json.RawMessage `json:"fraction"`

	Curve *curve `json:"curve"`

	repairOptions                // "rows" also serves sensitivity, and "limit" optima
	Repair        *repairOptions `json:"repair"`
	OfDuals       bool           `json:"of_duals"`

	AllCombinations bool `json:"all_combinations"`

	Campaign *testOptions `json:"campaign"`
	Shards   []shard      `json:"shards"`
}

// A file is the content of one, since the worker opens none.
type file struct {
	Name       string `json:"name"` // for messages
	Text       string `json:"text"`
	Attachment *int   `json:"attachment"` // instead of Text
}

// A modelFile is a file with the flags of the commands that read one.
type modelFile struct {
	file
	Relax      bool              `json:"relax"`
	Float64    bool              `json:"float64"`
	Dialect    modelfile.Dialect `json:"dialect"`
	Symmetrize bool              `json:"symmetrize"`
}

type repairOptions struct {
	Rows        []string            `json:"rows"`
	Limit       json.RawMessage     `json:"limit"`
	Norm        analysis.RepairNorm `json:"norm"`
	Bounds      bool                `json:"bounds"`
	Weights     [][2]string         `json:"weights"` // each a name, and a number or "inf"
	WeightsFile *file               `json:"weights_file"`
}

func (o *repairOptions) translate(c *call) (r *ops.Repair, err error) {
	r = &ops.Repair{WeightsFile: c.input(o.WeightsFile)}
	r.Rows, r.Norm, r.Bounds = o.Rows, o.Norm, o.Bounds
	for _, pair := range o.Weights {
		value := model.Bound{Finite: pair[1] != "inf"}
		if value.Finite {
			if value.Value, err = parseNumber(json.RawMessage(strconv.Quote(pair[1]))); err != nil {
				return nil, fmt.Errorf("the weight of %q: %w", pair[0], err)
			}
		}
		r.Weights = append(r.Weights, analysis.Weight{Name: pair[0], Value: value})
	}
	r.Limit, err = optionalNumber(o.Limit, "limit")
	return r, err
}

// input returns the content of a file, or nil if the request has none.
func (c *call) input(f *file) *ops.Input {
	if f == nil {
		return nil
	}
	open := func() (_ io.ReadCloser, err error) {
		text := []byte(f.Text)
		if f.Attachment != nil {
			text, err = c.attachment(*f.Attachment)
		}
		return io.NopCloser(bytes.NewReader(text)), err
	}
	return &ops.Input{Name: cmp.Or(f.Name, "input"), Open: open}
}

// translate returns the part of the request that every operation takes.
func (c *call) translate() (r ops.Request, err error) {
	r.Patient, r.Reading.Warn = c.TimeLimit == 0 && c.MemoryLimit == "", c.warnings.Add
	if (c.Model == nil) == (c.ModelFile == nil) {
		return r, errors.New(`the request needs either "model" or "model_file"`)
	}
	if c.Repair != nil {
		if r.Repair, err = c.Repair.translate(c); err != nil {
			return r, within("repair", err)
		}
	}
	if f := c.ModelFile; f != nil {
		r.File = *c.input(&f.file)
		r.Reading.Relax, r.Reading.Float64, r.Reading.Dialect, r.Reading.Symmetrize = f.Relax, f.Float64, f.Dialect, f.Symmetrize
		return r, nil
	}
	r.Model, err = c.Model.model(&c.envelope)
	if err == nil && c.Op != "solve" { // which validates anyway, and is in a hurry
		err = r.Model.Validate()
	}
	return r, err
}

// readModel returns the model of the request, for an op that needs no more.
func (c *call) readModel() (*model.Model, error) {
	r, err := c.translate()
	if err != nil {
		return nil, err
	}
	return ops.Load(c.ctx, r)
}

func isAbsent(text json.RawMessage) bool { return text == nil || string(text) == "null" }

// optionalNumber reads a number of at least 0, which is 0 if it is absent.
func optionalNumber(text json.RawMessage, key string) (rational.Number, error) {
	if isAbsent(text) {
		return rational.Number{}, nil
	}
	x, err := parseNumber(text)
	if err != nil || x.Sign() < 0 {
		return x, fmt.Errorf("the %s is not a number of at least 0", key)
	}
	return x, nil
}

func (c *call) tolerance() (rational.Number, error) {
	if c.Tolerance == nil {
		return rational.Parse(ops.DefaultTolerance)
	}
	return optionalNumber(c.Tolerance, "tolerance")
}

// within says which key of a request an error is about. It returns nil for nil.
func within(key string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", key, err)
}
