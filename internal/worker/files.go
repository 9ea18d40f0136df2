package worker

import (
	"bytes"
	"cmp"
	"errors"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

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

func (f *file) open(e *envelope) (content *bytes.Reader, name string, err error) {
	if f == nil {
		return nil, "", errors.New("the request lacks a file that it needs")
	}
	text := []byte(f.Text)
	if f.Attachment != nil {
		text, err = e.attachment(*f.Attachment)
	}
	return bytes.NewReader(text), cmp.Or(f.Name, "input"), err
}

// modelOptions returns how the request wants its model file read.
func (c *call) modelOptions() modelfile.Options {
	f := cmp.Or(c.ModelFile, new(modelFile))
	return modelfile.Options{
		Relax: f.Relax, Float64: f.Float64, Dialect: f.Dialect, Symmetrize: f.Symmetrize, Warn: c.warnings.Add,
	}
}

// document returns the model of the request, whichever way it was given.
func (c *call) document(options modelfile.Options) (*modelfile.Document, error) {
	if (c.Model == nil) == (c.ModelFile == nil) {
		return nil, errors.New(`the request needs either "model" or "model_file"`)
	}
	if c.Model != nil {
		m, err := c.Model.model(&c.envelope)
		if err == nil && c.Op != "solve" { // which validates anyway, and is in a hurry
			err = m.Validate()
		}
		c.model = m
		return &modelfile.Document{Model: m, Stated: m}, err
	}
	content, name, err := c.ModelFile.open(&c.envelope)
	if err != nil {
		return nil, err
	}
	document, err := machine.Await(c.overtime, func() (*modelfile.Document, error) {
		return modelfile.ReadDocument(content, name, options)
	})
	if err == nil {
		c.model = document.Model
	}
	return document, err
}

func (c *call) readModel() (*model.Model, error) {
	_, err := c.document(c.modelOptions())
	return c.model, err
}

// confirmedDocument is for the ops that lead to an answer, which must not depend on a dialect that nobody named.
func (c *call) confirmedDocument(options modelfile.Options) (*modelfile.Document, error) {
	document, err := c.document(options)
	if err != nil || !document.IsInDoubt() {
		return document, err
	}
	err = machine.RunLimited(c.overtime, func() error { return analysis.ConfirmReading(c.ctx, document, nil) })
	if _, isNonConvex := errors.AsType[*uso.NonConvexError](err); isNonConvex {
		return document, nil // the op refuses or repairs it
	}
	return document, err
}

func (c *call) read() error {
	document, err := c.confirmedDocument(c.modelOptions())
	if err == nil {
		c.reply.Model = arraysOf(document.Model)
	}
	return err
}

func (c *call) write() error {
	m, err := c.readModel()
	if err != nil {
		return err
	}
	var text bytes.Buffer
	err = machine.RunLimited(c.overtime, func() error { return modelfile.Write(&text, m, c.Format, c.warnings.Add) })
	if err != nil {
		return err
	}
	c.reply.File = c.reply.attach(text.Bytes())
	return nil
}

// lists is a model in the form of [arrays], with every array a JSON list.
type lists struct {
	Name          string      `json:"name"`
	ObjectiveName string      `json:"objective_name"`
	Maximize      bool        `json:"maximize"`
	Constant      *string     `json:"constant"`
	Cost          []*string   `json:"cost"`
	Columns       listGroup   `json:"columns"`
	Rows          []listGroup `json:"rows"`
	Quadratic     *listMatrix `json:"quadratic,omitempty"`
}

type listGroup struct {
	Names  []string    `json:"names"`
	Lower  []*string   `json:"lower"`
	Upper  []*string   `json:"upper"`
	Matrix *listMatrix `json:"matrix,omitempty"`
}

type listMatrix struct {
	Values []*string `json:"values"`
	I      []int     `json:"i"`
	J      []int     `json:"j"`
}

// arraysOf returns m such that sending it back gives the same model.
func arraysOf(m *model.Model) *lists {
	l := &lists{
		Name: m.Name, ObjectiveName: m.ObjectiveName, Maximize: m.Maximize, Constant: numberText(m.Constant),
		Cost: []*string{}, Columns: newListGroup(), Rows: []listGroup{newListGroup()},
	}
	rows := &l.Rows[0]
	rows.Matrix = &listMatrix{[]*string{}, []int{}, []int{}}
	for _, row := range m.Rows {
		rows.add(row.Name, row.Bounds)
	}
	for j, column := range m.Columns {
		l.Cost = append(l.Cost, numberText(column.Cost))
		l.Columns.add(column.Name, column.Bounds)
		for _, e := range column.Entries {
			rows.Matrix.add(e.Row, j, e.Value)
		}
	}
	if len(m.Quadratic) > 0 {
		l.Quadratic = new(listMatrix)
	}
	for _, q := range m.Quadratic {
		l.Quadratic.add(q.I, q.J, q.Value)
		if q.I != q.J {
			l.Quadratic.add(q.J, q.I, q.Value)
		}
	}
	return l
}

func newListGroup() listGroup {
	return listGroup{Names: []string{}, Lower: []*string{}, Upper: []*string{}}
}

func (g *listGroup) add(name string, b model.Bounds) {
	side := func(b model.Bound) *string {
		if !b.Finite {
			return nil
		}
		return numberText(b.Value)
	}
	g.Names, g.Lower, g.Upper = append(g.Names, name), append(g.Lower, side(b.Lower)), append(g.Upper, side(b.Upper))
}

func (a *listMatrix) add(i, j int, value rational.Number) {
	a.I, a.J, a.Values = append(a.I, i), append(a.J, j), append(a.Values, numberText(value))
}

// numberText writes short numbers in decimal, and long ones in hexadecimal.
func numberText(x rational.Number) *string {
	_, _, isShort := x.Int64s()
	if isShort {
		return new(x.String())
	}
	return new(hexadecimal(x))
}
