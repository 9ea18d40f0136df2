package files

import "testing"

func TestFresh(t *testing.T) {
	s := NameSet{}
	s.Add("x_3")
	for _, want := range []string{"x", "x_2", "x_4"} {
		if got := s.Fresh("x"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if got := s.Fresh("x_2"); got != "x_2_2" {
		t.Errorf("got %s", got)
	}
}
