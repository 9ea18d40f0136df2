package worker

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// An array is a JSON list, or the number of an attachment that holds the list in binary.
type array struct {
	list       []json.RawMessage
	attachment *int
}

func (a *array) UnmarshalJSON(text []byte) error {
	number, err := strconv.Atoi(string(text))
	if err == nil {
		a.attachment = &number
		return nil
	}
	return json.Unmarshal(text, &a.list)
}

func (a array) isAbsent() bool { return a.list == nil && a.attachment == nil }

// A decoder turns the arrays of one message into numbers.
type decoder struct {
	*envelope
	binary bool // a double stands for itself, not for its shortest decimal
}

// items returns the content of a binary array whose items have the given size.
func (d decoder) items(number, size int) ([]byte, error) {
	content, err := d.attachment(number)
	if err == nil && len(content)%size != 0 {
		return nil, fmt.Errorf("attachment %d has %d bytes, which is no multiple of %d", number, len(content), size)
	}
	return content, err
}

// indices reads integers from 0 to below limit.
func (d decoder) indices(a array, limit int) ([]int32, error) {
	indices := make([]int32, len(a.list))
	for k, text := range a.list {
		if err := json.Unmarshal(text, &indices[k]); err != nil || string(text) == "null" {
			return nil, fmt.Errorf("entry %d is not an index", k)
		}
	}
	if a.attachment != nil {
		content, err := d.items(*a.attachment, 4)
		if err != nil {
			return nil, err
		}
		indices = make([]int32, len(content)/4)
		_, _ = binary.Decode(content, binary.LittleEndian, indices) // the lengths agree
	}
	for k, index := range indices {
		if index < 0 || int(index) >= limit {
			return nil, fmt.Errorf("entry %d is %d, outside 0 to %d", k, index, limit-1)
		}
	}
	return indices, nil
}

// numbers reads finite numbers.
func (d decoder) numbers(a array) ([]rational.Number, error) {
	return decodeEach(d, a, parseNumber, d.number)
}

// bounds reads one side, on which null and the infinity of the given sign mean no bound.
func (d decoder) bounds(a array, sign int) ([]model.Bound, error) {
	fromText := func(text json.RawMessage) (model.Bound, error) {
		if string(text) == "null" {
			return model.Bound{}, nil
		}
		x, err := parseNumber(text)
		return model.Bound{Value: x, Finite: true}, err
	}
	fromDouble := func(f float64) (model.Bound, error) {
		if math.IsInf(f, sign) {
			return model.Bound{}, nil
		}
		x, err := d.number(f)
		return model.Bound{Value: x, Finite: true}, err
	}
	return decodeEach(d, a, fromText, fromDouble)
}

func decodeEach[T any](
	d decoder, a array, fromText func(json.RawMessage) (T, error), fromDouble func(float64) (T, error),
) (values []T, err error) {
	var content []byte
	if a.attachment != nil {
		if content, err = d.items(*a.attachment, 8); err != nil {
			return nil, err
		}
	}
	values = make([]T, len(a.list)+len(content)/8)
	for k := range values {
		if a.attachment == nil {
			values[k], err = fromText(a.list[k])
		} else {
			values[k], err = fromDouble(math.Float64frombits(binary.LittleEndian.Uint64(content[8*k:])))
		}
		if err != nil {
			return nil, fmt.Errorf("entry %d: %w", k, err)
		}
	}
	return values, nil
}

func (d decoder) number(f float64) (rational.Number, error) {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return rational.Number{}, fmt.Errorf("%v is not allowed here", f)
	}
	if d.binary {
		x, _ := rational.FromFloat64(f)
		return x, nil
	}
	return shortestDecimal(f), nil
}

// shortestDecimal returns the shortest decimal that rounds to the finite f.
func shortestDecimal(f float64) rational.Number {
	// No two decimals of 15 digits round to the same double, so one that does
	// round to f is the shortest. Most data are found here, without printing.
	for _, scale := range [...]float64{1, 1e2, 1e6} {
		digits := math.RoundToEven(f * scale)
		if math.Abs(digits) < 1e15 && digits/scale == f {
			return rational.New(int64(digits), int64(scale))
		}
	}
	return rational.MustParse(strconv.FormatFloat(f, 'e', -1, 64))
}

// parseNumber reads a JSON number or string exactly.
func parseNumber(raw json.RawMessage) (rational.Number, error) {
	text := strings.Trim(string(raw), `"`)
	text = strings.Replace(text, `\/`, "/", 1) // as some JSON libraries write it
	numerator, denominator, isFraction := strings.Cut(text, "/")
	if !isHexadecimal(numerator) {
		return files.ParseNumber(text)
	}
	if !isFraction {
		denominator = "0x1"
	}
	num, numIsValid := new(big.Int).SetString(numerator, 0)
	den, denIsValid := new(big.Int).SetString(denominator, 0)
	if !numIsValid || !denIsValid || !isHexadecimal(denominator) || den.Sign() <= 0 {
		return rational.Number{}, errors.New("not a hexadecimal integer or fraction")
	}
	return rational.FromFraction(num, den), nil
}

func isHexadecimal(text string) bool { return strings.HasPrefix(strings.TrimPrefix(text, "-"), "0x") }

// hexadecimal writes x in linear time, and past any limit that a client has on decimal digits.
func hexadecimal(x rational.Number) string {
	var num, den big.Int
	if x.IsInt() {
		return fmt.Sprintf("%#x", x.Num(&num))
	}
	return fmt.Sprintf("%#x/%#x", x.Num(&num), x.Den(&den))
}
