package bench

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// A File is a model file and its name in reports, such as netlib/afiro.
type File struct {
	Name, Path string
	Named      bool // it was an argument itself
}

// splitName returns a file's name without its endings, and its format's ending in lower case.
func splitName(path string) (stem, ending string) {
	stem = filepath.Base(path)
	for {
		ending = filepath.Ext(stem)
		stem, ending = strings.TrimSuffix(stem, ending), strings.ToLower(ending)
		if ending != ".gz" && ending != ".bz2" {
			return stem, ending
		}
	}
}

// Find lists the given model files and those in the given folders.
func Find(paths []string) ([]File, error) {
	var files []File
	taken := map[string]bool{}
	for _, path := range paths {
		found, err := modelsAt(path)
		if err != nil {
			return nil, err
		}
		for _, file := range found {
			named := file == path
			if file, err = filepath.Abs(file); err != nil {
				return nil, err
			}
			stem, _ := splitName(file)
			name := filepath.Base(filepath.Dir(file)) + "/" + stem
			if taken[name] {
				name = filepath.ToSlash(file)
			}
			if !slices.ContainsFunc(files, func(f File) bool { return f.Path == file }) {
				files, taken[name] = append(files, File{oneLine(name), file, named}), true
			}
		}
	}
	return files, nil
}

func modelsAt(path string) ([]string, error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{path}, err
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, err
	}
	var found []string
	for _, e := range entries {
		_, ending := splitName(e.Name())
		isModel := slices.Contains([]string{".mps", ".qps", ".lp", ".json"}, ending)
		if isModel && !e.IsDir() && !strings.HasPrefix(e.Name(), ".") {
			found = append(found, filepath.Join(path, e.Name()))
		}
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("%s holds no .mps, .qps, .lp or .json file", path)
	}
	return found, nil
}

// A subject is a model made ready for all solvers. It does not hold on to the
// parsed model, whose memory would show in that of the processes started.
type subject struct {
	Model
	scratch  string // a folder for this model's files
	path     string // the model as plain MPS
	peerJobs []job
}

func (p *Plan) prepare(file File, scratch string) (*subject, error) {
	m, plain, err := readAsMPS(file.Path, p.Reading)
	if err != nil {
		return nil, err
	}
	s := &subject{scratch: scratch, path: filepath.Join(scratch, "model.mps")}
	digest := sha256.Sum256(plain)
	s.Model = Model{Name: file.Name, Rows: len(m.Rows), Columns: len(m.Columns), Digest: fmt.Sprintf("%x", digest[:6])}
	if err := os.WriteFile(s.path, plain, 0o600); err != nil {
		return nil, err
	}
	for _, peer := range p.Peers {
		if peer.takes(m) {
			j, err := peer.job(m, s)
			if err != nil {
				return nil, err
			}
			s.peerJobs = append(s.peerJobs, j)
		}
	}
	return s, nil
}

// readAsMPS returns a model and its text: unpacked, and converted if it was
// not MPS or if the options give it another meaning.
func readAsMPS(path string, options modelfile.Options) (*model.Model, []byte, error) {
	text, err := files.ReadTextFile(path, nil)
	if err != nil {
		return nil, nil, err
	}
	m, err := modelfile.Read(strings.NewReader(text), path, options)
	if err != nil {
		return nil, nil, err
	}
	_, ending := splitName(path)
	if (ending == ".mps" || ending == ".qps") && options.Dialect == "" && !options.Float64 {
		return m, []byte(text), nil
	}
	var converted bytes.Buffer
	err = modelfile.Write(&converted, m, modelfile.MPS, nil)
	return m, converted.Bytes(), err
}
