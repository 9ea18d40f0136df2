package target

import (
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"unicode"
)

// Command returns the target that a command template describes.
func Command(template string) (*Target, error) {
	words, err := splitWords(template)
	if err != nil {
		return nil, err
	}
	for _, word := range words {
		if name, ok := strings.CutPrefix(word, "{"); ok && strings.HasSuffix(name, "}") && !strings.ContainsAny(name, " \":") &&
			word != placeMPS && word != placeShortMPS && word != placeLP && word != placeSolution {
			return nil, fmt.Errorf("unknown placeholder %.40s; choose from %s, %s, %s, %s", word, placeMPS, placeLP, placeShortMPS, placeSolution)
		}
	}
	if _, err := exec.LookPath(words[0]); err != nil {
		return nil, fmt.Errorf("cannot run the command: %w", err)
	}
	return &Target{Name: "command", newBackend: func() backend { return &program{template: words} }}, nil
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
