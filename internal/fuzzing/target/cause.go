package target

import (
	"strings"
	"unicode"
)

// crashCause names a crash by the line of the log that tells most, or else by how the process ended.
func crashCause(exit, log string) string {
	for _, mark := range []string{"panic: ", "fatal error: ", "Assertion", "Error: ", "Exception"} {
		for line := range strings.Lines(log) {
			if strings.Contains(line, mark) {
				return generalise(line)
			}
		}
	}
	return exit
}

// generalise replaces the numbers in a message by N, so that one fault has one message.
func generalise(message string) string {
	const maxLength = 160 // enough to tell faults apart, and still a line in a table
	words := strings.Fields(strings.ToValidUTF8(message, "?"))
	for k, word := range words {
		if first := strings.IndexFunc(word, unicode.IsDigit); first >= 0 {
			tail := word[len(strings.TrimRight(word, `.,:;)]"'`)):]
			words[k] = strings.TrimRight(word[:first], "-") + "N" + tail
		}
	}
	general := []rune(strings.Join(words, " "))
	return string(general[:min(len(general), maxLength)])
}
