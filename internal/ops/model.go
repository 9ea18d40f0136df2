package ops

import (
	"bytes"
	"context"

	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// Load returns the model as its file has it, for work that does not depend on its answer.
func Load(ctx context.Context, r Request) (*model.Model, error) {
	document, err := r.document(ctx)
	if err != nil {
		return nil, err
	}
	return document.Model, nil
}

// Read is [Load] for a model that is to be solved later. Like every operation that
// leads to an answer, it refuses a file if that depends on a dialect that nobody named.
func Read(ctx context.Context, r Request) (*model.Model, error) {
	document, err := r.document(ctx)
	if err != nil {
		return nil, err
	}
	return document.Model, r.confirm(ctx, document, nil)
}

// Write returns the model as the text of a file in the given format.
func Write(ctx context.Context, r Request, format modelfile.Format) ([]byte, error) {
	m, err := Load(ctx, r)
	if err != nil {
		return nil, err
	}
	return machine.Await(r.watched(ctx), func() ([]byte, error) {
		var text bytes.Buffer
		err := modelfile.Write(&text, m, format, r.Reading.Warn)
		return text.Bytes(), err
	})
}
