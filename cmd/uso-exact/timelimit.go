package main

import (
	"errors"
	"time"
)

type timeLimit time.Duration

func (*timeLimit) Type() string { return "TIME" }

func (t *timeLimit) String() string {
	if *t == 0 {
		return "0"
	}
	return time.Duration(*t).String()
}

// Set takes a bare number as seconds, as other solvers do.
func (t *timeLimit) Set(text string) error {
	limit, err := time.ParseDuration(text)
	if err != nil {
		limit, err = time.ParseDuration(text + "s")
	}
	if err != nil || limit < 0 {
		return errors.New("want a time such as 90s, 10m or 1h30m")
	}
	*t = timeLimit(limit)
	return nil
}
