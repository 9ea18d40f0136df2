package target

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"unicode"
)

// Command returns the target that a command template describes.
func Command(template string) (*Target, error) {
	words, err := splitWords(template)
	if err != nil {
		return nil, err
	}
	var known, named []string
	for _, p := range placeholders {
		known = append(known, p.word)
	}
	for _, word := range words[1:] {
		isPlaceholder := strings.HasPrefix(word, "{") && strings.HasSuffix(word, "}") && !strings.ContainsAny(word, ` ":`)
		if isPlaceholder && !slices.Contains(known, word) {
			return nil, fmt.Errorf("unknown placeholder %.40s; choose from %s", word, strings.Join(known, ", "))
		}
		if info, err := os.Stat(word); err == nil && info.Mode().IsRegular() {
			named = append(named, word) // a script, perhaps, or the solver's options
		}
	}
	path, err := exec.LookPath(words[0])
	if err != nil {
		return nil, fmt.Errorf("cannot run the command: %w", err)
	}
	files := append([]string{path}, named...)
	return &Target{Name: "command", Command: template, Files: files, solve: program{template: words}.solve}, nil
}

// splitWords splits at blanks outside single or double quotes. Nothing else is
// special, not even a backslash, so Windows paths need no care.
func splitWords(template string) ([]string, error) {
	var words []string
	var quote rune
	inWord := false
	for _, r := range template {
		if quote == 0 && unicode.IsSpace(r) {
			inWord = false
			continue
		}
		if !inWord {
			words, inWord = append(words, ""), true
		}
		switch {
		case quote == 0 && (r == '\'' || r == '"'):
			quote = r
		case quote != 0 && r == quote:
			quote = 0
		default:
			words[len(words)-1] += string(r)
		}
	}
	if quote != 0 {
		return nil, fmt.Errorf("the command has a %c that is not closed", quote)
	}
	if len(words) == 0 {
		return nil, errors.New("the command is empty")
	}
	return words, nil
}
