package testutil

import (
	"go/types"
	"strings"
	"testing"
)

// visibleParts lists a declaration with the fields and methods that users reach through it.
func visibleParts(object types.Object) []types.Object {
	name, isType := object.(*types.TypeName)
	if !isType {
		return []types.Object{object}
	}
	var parts []types.Object
	if structure, ok := object.Type().Underlying().(*types.Struct); ok && !name.IsAlias() {
		for field := range structure.Fields() {
			parts = append(parts, field)
		}
	} else {
		parts = append(parts, object)
	}
	for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
		parts = append(parts, method.Obj())
	}
	return parts
}

func TestNoInternalTypeIsExposed(t *testing.T) {
	for _, p := range publicPackages(t, compiled(t)) {
		for _, name := range p.Scope().Names() {
			object := p.Scope().Lookup(name)
			for _, part := range visibleParts(object) {
				if text := types.ObjectString(part, nil); object.Exported() && part.Exported() && strings.Contains(text, "/internal/") {
					t.Errorf("%s.%s exposes an internal type: %s", p.Name(), name, text)
				}
			}
		}
	}
}
