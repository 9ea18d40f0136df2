package bench

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// A modelFile is a model's path and its name in reports, such as netlib/afiro.
type modelFile struct {
	name, path string
	named      bool // it was an argument itself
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

// findModels lists the given model files and those in the given folders.
func findModels(paths []string) ([]modelFile, error) {
	var models []modelFile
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
			if !slices.ContainsFunc(models, func(f modelFile) bool { return f.path == file }) {
				models, taken[name] = append(models, modelFile{oneLine(name), file, named}), true
			}
		}
	}
	return models, nil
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
	peerJobs []job
}

// prepare writes each solver's input into the scratch folder.
func (s *session) prepare(file modelFile) (*subject, error) {
	m, mps, err := readAsMPS(file.path, s.Reading)
	if err != nil {
		return nil, err
	}
	ready := &subject{Model: Model{file.name, len(m.Rows), len(m.Columns), digest(mps)}}
	err = os.WriteFile(filepath.Join(s.scratch, ownInput), []byte(mps), 0o600)
	add := func(j job, jobErr error) { ready.peerJobs, err = append(ready.peerJobs, j), cmp.Or(err, jobErr) }
	for _, peer := range s.peers {
		if peer.takes(m) {
			add(s.lpJob(peer, m))
		}
	}
	if s.cgalTakes(m) {
		add(s.cgalJob(m))
	}
	return ready, err
}

// digest returns the start of the SHA-256 of text, which is enough to tell a few thousand texts apart.
func digest(text string) string { return fmt.Sprintf("%.6x", sha256.Sum256([]byte(text))) }

// readAsMPS returns a model and its text: unpacked, and converted if it was
// not MPS or if the options give it another meaning.
func readAsMPS(path string, options modelfile.Options) (*model.Model, string, error) {
	text, err := files.ReadTextFile(path, nil)
	if err != nil {
		return nil, "", err
	}
	m, err := modelfile.Read(strings.NewReader(text), path, options)
	if err != nil {
		return nil, "", err
	}
	_, ending := splitName(path)
	if (ending == ".mps" || ending == ".qps") && options.Dialect == "" && !options.Float64 {
		return m, text, nil
	}
	text, err = target.ModelText(m, modelfile.MPS)
	return m, text, err
}
