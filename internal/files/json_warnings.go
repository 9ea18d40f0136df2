package files

import (
	"bytes"
	"encoding/json"
	"io"
	"iter"
	"slices"
	"sync"
)

// Warnings collects the warnings of one run. It is safe for concurrent use.
type Warnings struct {
	lock     sync.Mutex
	messages []string
}

// Add records a warning.
func (w *Warnings) Add(message string) {
	w.lock.Lock()
	defer w.lock.Unlock()
	w.messages = append(w.messages, message)
}

// List returns the warnings so far.
func (w *Warnings) List() []string {
	w.lock.Lock()
	defer w.lock.Unlock()
	return slices.Clone(w.messages)
}

// A JSONStream is an output of a run that may warn. An object that [WriteJSON] sends
// to it ends with the key "warnings" if there are any, so that a script which
// reads only the JSON misses none.
type JSONStream struct {
	io.Writer
	Warnings *Warnings
}

// addTo returns value with the warnings as its last member, if it is an object.
func (w *Warnings) addTo(value JSONValue) JSONValue {
	switch v := value.(type) {
	case Object:
		return w.addTo(slices.Values(v))
	case iter.Seq[Member]:
		return iter.Seq[Member](func(yield func(Member) bool) {
			for member := range v {
				if !yield(member) {
					return
				}
			}
			if messages := w.List(); messages != nil {
				yield(Member{"warnings", messages})
			}
		})
	case JSONLine:
		if messages := w.List(); messages != nil {
			text, err := json.Marshal(v.Value)
			if members, isObject := bytes.CutSuffix(text, []byte("}")); err == nil && isObject && len(members) > 1 {
				list, _ := json.Marshal(messages) // strings cannot fail
				return JSONLine{json.RawMessage(slices.Concat(members, []byte(`,"warnings":`), list, []byte("}")))}
			}
		}
	}
	return value
}
