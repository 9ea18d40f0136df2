import Std.Data.HashSet
import Std.Internal.Parsec.String
/-!
JSON with the place of each value. Lean's own reader drops a repeated key without a word,
and so could read another model than other programs do.
-/
namespace UsoExact.Read
open Std.Internal.Parsec Std.Internal.Parsec.String

mutual
inductive Shape
  | null
  | boolean
  | number (text : String)
  | text (text : String)
  | list (items : Array Json)
  | object (members : Array (String × Json))

structure Json where
  /-- The bytes before the value. -/
  offset : Nat
  shape : Shape
end

instance : Inhabited Json := ⟨0, .null⟩

/-- An error is a byte offset and a cause. -/
abbrev Reader := Except (Nat × String)

def offset : Parser Nat := fun place => .success place place.2.offset.byteIdx

def expect (c : Char) (what : String) : Parser Unit := do
  if (← peek?) == some c then skip *> ws else fail s!"expected {what}"

/-- The four digits after `\u`. -/
def codeUnit : Parser Nat :=
  (List.range 4).foldlM (init := 0) fun code _ => do
    return 16 * code + "0123456789abcdef".toList.idxOf (← hexDigit).toLower

def escaped : Parser Char := do
  let c ← any
  if let some plain := ("\"\\/bfnrt".toList.zip "\"\\/\x08\x0c\n\r\t".toList).lookup c then return plain
  if c != 'u' then fail s!"unknown escape \\{c}"
  let high ← codeUnit
  if high < 0xd800 || 0xdfff < high then return .ofNat high
  let low ← (skipString "\\u" *> codeUnit) <|> pure 0
  if 0xdbff < high || low < 0xdc00 || 0xdfff < low then fail "half of a surrogate pair"
  return .ofNat (0x10000 + (high - 0xd800) * 0x400 + (low - 0xdc00))

/-- The rest of a string, after its opening quote. -/
partial def restOfString (text : String := "") : Parser String := do
  let c ← peek!
  if c < ' ' then fail "a string is not closed, or holds a control character"
  skip
  if c == '"' then ws *> pure text else restOfString (text.push (← if c == '\\' then escaped else pure c))

/-- Items with commas between them, after the opening bracket. -/
partial def itemsUntil {α : Type} (close : Char) (item : Parser α) : Parser (Array α) := do
  ws
  if (← peek!) == close then skip *> ws *> pure #[] else rest #[]
where
  rest (items : Array α) : Parser (Array α) := do
    let items := items.push (← item)
    if (← peek!) == close then skip *> ws *> pure items else expect ',' s!"a comma or {close}" *> rest items

def value : (depth : Nat) → Parser Json
  | 0 => fail "the JSON is nested more deeply than the format allows"
  | depth + 1 => do
    let start ← offset
    let member : Parser (String × Json) := do
      if (← peek!) != '"' then fail "expected a key in double quotes"
      let key ← skip *> restOfString
      expect ':' "a colon"
      return (key, ← value depth)
    Json.mk start <$> match ← peek! with
      | '"' => skip *> .text <$> restOfString
      | '[' => skip *> .list <$> itemsUntil ']' (value depth)
      | '{' => skip *> .object <$> itemsUntil '}' member
      | _ => do
        let word ← manyChars (satisfy fun c => c.isAlphanum || "+-.".contains c)
        if word == "null" then ws *> pure .null
        else if word == "true" || word == "false" then ws *> pure .boolean
        else if word.front?.any fun c => c.isDigit || c == '-' then ws *> pure (.number word)
        else fail "expected a JSON value"

def parse (text : String) : Reader Json :=
  let document := optional (skipChar '\uFEFF') *> ws *> value 32 <* (eof <|> fail "text follows the JSON value")
  match document ⟨text, text.startPos⟩ with
  | .success _ json => .ok json
  | .error place .eof => .error (place.2.offset.byteIdx, "the file ends too early")
  | .error place (.other cause) => .error (place.2.offset.byteIdx, cause)

/-- A user's text in a message, cut short and on one line. -/
def shown (text : String) : String := if text.length ≤ 40 then text.quote else (text.take 40).copy.quote ++ "…"

namespace Json
variable {α : Type} (json : Json)

def refuse (cause : String) : Reader α := .error (json.offset, cause)

def text : Reader String := match json.shape with
  | .text text => pure text
  | _ => json.refuse "expected a string"

def items : Reader (List Json) := match json.shape with
  | .list items => pure items.toList
  | .null => pure []
  | _ => json.refuse "expected a list"

def isNull : Bool := json.shape matches .null

def allMembers : Reader (List (String × Json)) := match json.shape with
  | .object members => do
    let _ ← members.foldlM (init := ({} : Std.HashSet String)) fun seen (key, value) =>
      if seen.contains key then value.refuse s!"the key {shown key} is repeated" else pure (seen.insert key)
    return members.toList
  | .null => pure []
  | _ => json.refuse "expected an object"

/-- Null counts as absent. -/
def members : Reader (List (String × Json)) := return (← json.allMembers).filter (!·.2.isNull)

def get? (key : String) : Option Json := match json.shape with
  | .object members => (members.toList.lookup key).filter (!·.isNull)
  | _ => none

/-- Null if the key is absent. -/
def get (key : String) : Json := (json.get? key).getD ⟨json.offset, .null⟩

def need (key : String) : Reader Json := (json.get? key).elim (json.refuse s!"the key {shown key} is missing") pure

def onlyKeys (keys : List String) : Reader Unit := do
  for (key, value) in ← json.allMembers do
    unless keys.contains key do value.refuse s!"unknown key {shown key}"

/-- Some programs write NaN as null, so in a model null may stand only for a missing bound. -/
def refuseNulls (allowed : List String := []) : Reader Unit := do
  for (key, value) in ← json.allMembers do
    if value.isNull && !allowed.contains key then value.refuse s!"{shown key} cannot be null"

/-- The string, which must be one of those that are known. -/
def oneOf (known : Std.HashSet String) (what : String) : Reader String := do
  let name ← json.text
  if known.contains name then pure name else json.refuse s!"the model has no {what} {shown name}"

/-- An object whose keys must be known names. -/
def namedValues (known : Std.HashSet String) (what : String) (read : Json → Reader α) : Reader (List (String × α)) := do
  (← json.members).mapM fun (name, value) => return (← oneOf ⟨value.offset, .text name⟩ known what, ← read value)

end Json
end UsoExact.Read
