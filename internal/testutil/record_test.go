package testutil

// This file writes testdata/api.txt.

import (
	"fmt"
	"go/types"
	"io/fs"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

// manualAndExamples returns the text of all pages and Go examples.
func manualAndExamples(t *testing.T) string {
	var text strings.Builder
	root := os.DirFS(Root(t))
	check(t, fs.WalkDir(root, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".md" && !strings.HasSuffix(name, "example_test.go") {
			return err
		}
		content, err := fs.ReadFile(root, name)
		text.Write(content)
		return err
	}))
	return text.String()
}

// namesIn lists what a record declares, in the form package.Name.
func namesIn(recorded *txtar.Archive) string {
	var names strings.Builder
	declared := regexp.MustCompile(`(?m)^(?:const|var|type|func) (\w+)`)
	for _, file := range recorded.Files {
		for _, match := range declared.FindAllSubmatch(file.Data, -1) {
			fmt.Fprintf(&names, " %s.%s", path.Base(file.Name), match[1])
		}
	}
	return names.String()
}

// declarationsShownIn declares the names that the text mentions, the types that
// those declarations mention in turn, and the constants of these types.
func declarationsShownIn(text string, packages []*types.Package) []txtar.File {
	candidates := map[string][]types.Object{}
	for _, p := range packages {
		for _, name := range p.Scope().Names() {
			object := p.Scope().Lookup(name)
			if !object.Exported() {
				continue
			}
			candidates[p.Name()+"."+name] = append(candidates[p.Name()+"."+name], object)
			if _, isConstant := object.(*types.Const); isConstant {
				typeName := types.TypeString(object.Type(), (*types.Package).Name)
				candidates[typeName] = append(candidates[typeName], object)
			}
		}
	}
	qualifiedName, shown := regexp.MustCompile(`\w+\.[A-Z]\w*`), map[types.Object]bool{}
	for names := qualifiedName.FindAllString(text, -1); len(names) > 0; names = names[1:] {
		for _, object := range candidates[names[0]] {
			if !shown[object] {
				shown[object] = true
				names = append(names, qualifiedName.FindAllString(declare(object, (*types.Package).Name), -1)...)
			}
		}
	}
	var files []txtar.File
	for _, p := range packages {
		files = append(files, txtar.File{Name: p.Path(), Data: []byte(source(p, shown))})
	}
	return files
}

func source(p *types.Package, shown map[types.Object]bool) string {
	imports := map[string]bool{}
	qualify := func(other *types.Package) string {
		if other == p {
			return ""
		}
		imports[fmt.Sprintf("import %q\n", other.Path())] = true
		return other.Name()
	}
	var body strings.Builder
	for _, name := range p.Scope().Names() {
		if object := p.Scope().Lookup(name); shown[object] {
			body.WriteString(declare(object, qualify))
		}
	}
	declarations := regexp.MustCompile(`#rv\d+ `).ReplaceAllString(body.String(), "") // the compiler's names for unnamed results
	return "package " + p.Name() + "\n" + strings.Join(slices.Sorted(maps.Keys(imports)), "") + declarations
}

// declare writes a declaration without its body and its unexported parts.
func declare(object types.Object, qualify types.Qualifier) string {
	switch object := object.(type) {
	case *types.Const:
		if _, isNamed := object.Type().(*types.Named); !isNamed {
			return fmt.Sprintf("const %s = %s\n", object.Name(), object.Val().ExactString())
		}
		return fmt.Sprintf("%s = %s\n", types.ObjectString(object, qualify), object.Val().ExactString())
	case *types.TypeName:
		if named, isDefined := object.Type().(*types.Named); isDefined {
			return declareType(named, qualify)
		}
	}
	return types.ObjectString(object, qualify) + "\n"
}

func declareType(named *types.Named, qualify types.Qualifier) string {
	name, underlying := named.Obj().Name(), named.Underlying()
	if structure, isStruct := underlying.(*types.Struct); isStruct {
		fields := slices.DeleteFunc(slices.Collect(structure.Fields()), func(f *types.Var) bool { return !f.Exported() })
		if underlying = types.NewStruct(fields, nil); types.Comparable(underlying) && !types.Comparable(named) {
			// Without this field, the record would promise that == works on the type.
			underlying = types.NewStruct(append(fields, types.NewField(0, nil, "_", types.NewSlice(types.Typ[types.Int]), false)), nil)
		}
	}
	text := fmt.Sprintf("type %s %s\n", name, types.TypeString(underlying, qualify))
	for method := range named.Methods() {
		receiver := types.TypeString(method.Signature().Recv().Type(), qualify)
		if method.Exported() {
			text += fmt.Sprintf("func (%s) %s%s\n", receiver, method.Name(), strings.TrimPrefix(types.TypeString(method.Type(), qualify), "func"))
		}
	}
	return text
}
