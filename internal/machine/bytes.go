package machine

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Bytes is an amount of memory.
type Bytes int64

// unlimited is more than any machine has.
const unlimited Bytes = 1 << 48

const unitLetters = "KMGT"

// ParseBytes reads a size such as 512MiB, 1.5G or 4gb. Every unit is a power
// of 1024. A unit is required, since programs differ on what a bare number means.
func ParseBytes(text string) (Bytes, error) {
	if text == "0" {
		return 0, nil
	}
	upper := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	number := strings.TrimRight(upper, unitLetters)
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if err == nil && len(upper) == len(number)+1 {
		value = math.Ldexp(value, 10*(1+strings.Index(unitLetters, upper[len(number):])))
		if value >= 1 && value < 1<<62 {
			return Bytes(value), nil
		}
	}
	return 0, errors.New("want a size such as 512MiB or 4GiB")
}

func (b Bytes) String() string {
	value, unit := float64(b), "B"
	for i := 0; value >= 1024 && i < len(unitLetters); i++ {
		value, unit = value/1024, unitLetters[i:i+1]+"iB"
	}
	return strconv.FormatFloat(value, 'g', 4, 64) + unit
}
