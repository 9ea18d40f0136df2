import UsoExact.Read.Json
/-! Exact numbers from text. -/
namespace UsoExact.Read

/-- By halves, since one digit at a time takes quadratic time. -/
def digitsValue (digits : ByteArray) (start count : Nat) : Nat :=
  if count ≤ 18 then count.fold (init := 0) fun i _ value => 10 * value + (digits[start + i]!.toNat - '0'.toNat)
  else
    let low := count / 2
    digitsValue digits start (count - low) * 10 ^ low + digitsValue digits (start + count - low) low

def natural (text : String) : Option Nat :=
  if !text.isEmpty && text.all Char.isDigit then digitsValue text.toUTF8 0 text.utf8ByteSize else none

def signed {α : Type} [Neg α] (unsigned : String → Option α) (text : String) : Option α :=
  if text.startsWith "-" then (- ·) <$> unsigned (text.drop 1).copy
  else unsigned (if text.startsWith "+" then (text.drop 1).copy else text)

def integer : String → Option Int := signed fun text => Int.ofNat <$> natural text

/-- The limit of `uso-exact`. It keeps a short text from standing for a huge number. -/
def largestExponent := 5000

def decimal : String → Option Rat := signed fun text => do
  let (mantissa, exponent) ← match text.toLower.splitOn "e" with
    | [mantissa] => some (mantissa, 0)
    | [mantissa, exponent] => ((integer exponent).filter (·.natAbs ≤ largestExponent)).map (mantissa, ·)
    | _ => none
  let (digits, places) ← match mantissa.splitOn "." with
    | [whole] => some (whole, 0)
    | [whole, fraction] => some (whole ++ fraction, fraction.length)
    | _ => none
  return ((← natural digits) : Nat) * (10 : Rat) ^ (exponent - places : Int)

/-- One part, or the quotient of two. -/
def fraction (numerator denominator : String → Option Rat) (text : String) : Option Rat :=
  match (text.split '/').toList.map (·.copy) with
  | [whole] => numerator whole
  | [p, q] => do return (← numerator p) / (← (denominator q).filter (· != 0))
  | _ => none

namespace Json
variable (json : Json)

/-- A number of a model. -/
def modelNumber : Reader Rat := match json.shape with
  | .text text | .number text => (fraction decimal decimal text).elim
    (json.refuse s!"{shown text} is not a decimal or a fraction; uso-exact convert writes each number as one") pure
  | _ => json.refuse "expected a number"

/-- A number of a certificate. -/
def exactNumber : Reader Rat := do
  let text ← json.text
  (fraction (integer · |>.map Int.cast) (natural · |>.map Nat.cast) text).elim
    (json.refuse s!"{shown text} is not an integer or p/q") pure

def wholeNumber : Reader Int := do
  let text ← json.text
  (integer text).elim (json.refuse s!"{shown text} is not an integer") pure

def positiveNumber : Reader Int := do
  let number ← json.wholeNumber
  if 0 < number then pure number else json.refuse "expected a positive integer"

end Json
end UsoExact.Read
