package certify

import (
	"encoding/binary"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
)

func randomBits(random *rand.Rand, count int) *big.Int {
	bytes := make([]byte, count/8+1)
	for i := range bytes {
		bytes[i] = byte(random.Uint32())
	}
	x := new(big.Int).SetBytes(bytes)
	return x.Rsh(x, uint(8-count%8))
}

// Powers of ten and their neighbours put the longest carries across every split.
func TestDecimalsAgreeWithMathBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 300 {
		bitLen := 1 + random.IntN(1+trial*trial/3)
		appendTo := newDigitPrinter(bitLen).NewAppender()
		power := func() *big.Int {
			return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(random.IntN(1+bitLen*3/10))), nil)
		}
		one := big.NewInt(1)
		for _, x := range []*big.Int{
			new(big.Int), randomBits(random, bitLen), new(big.Int).Neg(randomBits(random, random.IntN(bitLen))),
			power(), new(big.Int).Sub(power(), one), new(big.Int).Sub(power(), power()),
			new(big.Int).Sub(new(big.Int).Lsh(one, uint(bitLen)), one),
		} {
			want := x.String()
			if got := string(appendTo([]byte("="), x)); got != "="+want || x.String() != want {
				t.Fatalf("wrote %s for %s", got, want)
			}
			var c digitParser
			var back big.Int
			c.Start(&back, new(big.Int).Abs(x).Append(nil, 10), x.Sign() < 0)
			c.Wait()
			if back.Cmp(x) != 0 {
				t.Fatalf("read %s for %s", &back, want)
			}
		}
	}
}

func TestEightDigitsOfEveryFour(t *testing.T) {
	for four := range uint64(10_000) {
		v := 10_000*four + 9999 - four
		if got := binary.LittleEndian.AppendUint64(nil, eightDigits(v)); string(got) != fmt.Sprintf("%08d", v) {
			t.Fatalf("wrote %s for %d", got, v)
		}
	}
}

func BenchmarkDecimals(b *testing.B) {
	for _, bitLen := range []int{3000, 12_000, 50_000} {
		x, appendTo := randomBits(rand.New(rand.NewPCG(3, 4)), bitLen), newDigitPrinter(bitLen).NewAppender()
		var text []byte
		b.Run(fmt.Sprint("printer/", bitLen), func(b *testing.B) {
			for b.Loop() {
				text = appendTo(text[:0], x)
			}
		})
		b.Run(fmt.Sprint("big/", bitLen), func(b *testing.B) {
			for b.Loop() {
				text = x.Append(text[:0], 10)
			}
		})
	}
}

func TestOnlySeesEveryByte(t *testing.T) {
	for at := range 11 {
		for b := range 256 {
			text := []byte("90909090909")
			text[at] = byte(b)
			if got := onlyDigits(text); got != ('0' <= b && b <= '9') {
				t.Errorf("%q: %v", text, got)
			}
		}
	}
}
