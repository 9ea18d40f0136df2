package vipr_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/uso-exact/uso/certify/vipr"
	"github.com/uso-exact/uso/model/modelfile"
)

func TestAnotherProblemWithALongCoefficient(t *testing.T) {
	m, err := modelfile.Read(strings.NewReader("Minimize\n x\nSubject To\n x + 2 y >= 1\nEnd\n"), "m.lp", modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	proof := "VER 1.0 VAR 2 x y INT 0 OBJ min 1 0 1 CON 3 2 a G 0 1 0 1 b G 0 1 1 1 c G 1 2 0 1 1 " +
		strings.Repeat("7", 25_000) + " RTP range -inf inf SOL 0 DER 0"
	claim, err := vipr.Check(t.Context(), strings.NewReader(proof), vipr.Options{})
	if err != nil {
		t.Fatal(err)
	}
	_, err = claim.For(t.Context(), m, nil)
	if _, isRejected := errors.AsType[*vipr.Rejection](err); !isRejected {
		t.Errorf("got %v, want a rejection", err)
	}
}
