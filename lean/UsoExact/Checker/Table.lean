import UsoExact.Checker.Primitives
/-! Lookup by number. The kernel has no arrays, so a table is a tree on the bits of its keys. -/
namespace UsoExact
variable {α : Type}

/-- `mask` is a power of two. -/
@[inline] def lacksBit (mask key : Nat) : Bool := Nat.beq (Nat.land key mask) .zero
@[inline] def hasBit (mask key : Nat) : Bool := Nat.ble (nat_lit 1) (Nat.land key mask)

/-- Different numbers give different keys. The low bits are a hash, which keeps a table balanced. -/
def spread (n : Nat) : Nat := n * 2 ^ 32 + n * 2654435761 % 4294967291

inductive Table (α : Type)
  | leaf (items : List (Nat × α))
  | node (mask : Nat) (clear set : Table α)

namespace Table

def empty (mask : Nat) : (depth : Nat) → Table α
  | 0 => leaf []
  | depth + 1 => let half := empty (Nat.add mask mask) depth; node mask half half

noncomputable def insert (item : Nat × α) (t : Table α) : Table α :=
  item.rec fun key _ => t.rec (fun items => leaf (item :: items)) fun mask clear set inClear inSet =>
    (Nat.beq (Nat.land key mask) .zero).rec (node mask clear inSet) (node mask inClear set)

def compiledInsert (item : Nat × α) : Table α → Table α
  | leaf items => leaf (item :: items)
  | node mask clear set =>
    if lacksBit mask item.1 then node mask (clear.compiledInsert item) set
    else node mask clear (set.compiledInsert item)

@[csimp] theorem insert_eq : @insert = @compiledInsert := by
  funext α item t
  induction t with
  | leaf => rfl
  | node mask clear set ihClear ihSet =>
    show ((lacksBit mask item.1).rec (node mask clear (set.insert item)) (node mask (clear.insert item) set) :
      Table α) = _
    rw [compiledInsert, ihClear, ihSet]
    cases lacksBit mask item.1 <;> rfl

/-- A table for about `size` different keys. -/
def of (size : Nat) (items : List (Nat × α)) : Table α := fold insert (empty 1 size.log2) items

noncomputable def bucket (key : Nat) (t : Table α) : List (Nat × α) :=
  t.rec id fun mask _ _ clear set => (Nat.beq (Nat.land key mask) .zero).rec set clear

def compiledBucket (key : Nat) : Table α → List (Nat × α)
  | leaf items => items
  | node mask clear set => if lacksBit mask key then clear.compiledBucket key else set.compiledBucket key

@[csimp] theorem bucket_eq : @bucket = @compiledBucket := by
  funext α key t
  induction t with
  | leaf => rfl
  | node mask clear set ihClear ihSet =>
    show ((lacksBit mask key).rec (set.bucket key) (clear.bucket key) : List _) = _
    rw [compiledBucket, ihClear, ihSet]
    cases lacksBit mask key <;> rfl

/-- All values that have the key. -/
def get (t : Table α) (key : Nat) : List α := each (select (Nat.beq key) (t.bucket key)) fun (_, value) => value

/-- The table as a vector. -/
def entry (t : Table Int) (k : Nat) : Int := total (select (Nat.beq k) (t.bucket k)) (·.2)

def tabulate (size : Nat) (f : Nat → Int) : Table Int := of size (each (List.range size) fun k => (k, f k))

end Table
end UsoExact
