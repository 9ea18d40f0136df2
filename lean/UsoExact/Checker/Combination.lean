import UsoExact.Checker.Expansion
/-! Linear combinations of sparse vectors, with the values at each place added up. -/
namespace UsoExact

/-- Vectors, each with its factor. -/
abbrev Parts := List (Int × Sparse)

def Sparse.norm (v : Sparse) : Int := taxicab v

def Sparse.entry (v : Sparse) (k : Nat) : Int := total (select (Nat.beq k) v) (·.2)

def Parts.flatten (parts : Parts) : Sparse :=
  parts.flatMap fun (factor, v) => each v fun (j, value) => (j, times factor value)

/-- Adds up the values at each place, if the places differ within `depth - 1` bits from `mask` on. -/
def Sparse.merge (mask : Nat) : (depth : Nat) → Sparse → Sparse
  | 0, v => v
  | _, [] => []
  | depth + 1, v@((k, _) :: _) =>
    if every v fun (j, _) => Nat.beq k j then [(k, total v (·.2))]
    else
      merge (Nat.add mask mask) depth (select (lacksBit mask) v) ++
        merge (Nat.add mask mask) depth (select (hasBit mask) v)

/-- Adds up the values at each place, if all places are below `size`. -/
def Sparse.merged (size : Nat) (v : Sparse) : Sparse := v.merge 1 (size.log2 + 2)

/-- Entry `k` of a merged vector is at least the sum of the others' magnitudes. -/
def Sparse.isDominantAt (v : Sparse) (k : Nat) : Bool := v.norm ≤ 2 * v.entry k

/-- The integer that has the vector's entries as its digits, which may be negative. -/
def Sparse.pack (base : Nat) (v : Sparse) : Int := weigh v fun j => .ofNat (Nat.pow base j)

/--
Each step of the kernel is slow, but a product of long integers is one step. So a dense
combination is taken of whole vectors, each packed into one integer. The kernel packs a
vector only once, since it keeps what it has computed and the base is rounded.
-/
def Parts.mergePacked (size : Nat) (parts : Parts) (half : Nat) : Sparse :=
  let base := 2 * half
  let offset := Sparse.pack base (each (List.range size) fun j => (j, .ofNat half))
  let digits := (offset + total parts fun (factor, v) => times factor (v.pack base)).toNat
  each (List.range size) fun j => (j, plus (.ofNat (Nat.mod (Nat.div digits (Nat.pow base j)) base)) (-half))

def Parts.hasMoreThan : Parts → (entries : Nat) → Bool
  | [], _ => false
  | (_, v) :: parts, entries => entries < v.length || hasMoreThan parts (entries - v.length)

/-- The quickest way when compiled, and the slowest in the kernel. -/
def Parts.mergeInArray (size : Nat) (parts : Parts) : Sparse :=
  let sums := parts.foldl (init := Array.replicate size 0) fun sums (factor, v) =>
    v.foldl (fun sums (j, value) => sums.modify j (· + times factor value)) sums
  (List.range size).map fun j => (j, sums.getD j 0)

/-- The combination, whose places must all be below `size`. -/
def Parts.combine (size : Nat) (inKernel : Bool) (parts : Parts) : Sparse :=
  if !parts.hasMoreThan size then parts.flatten.merged size
  else if !inKernel then parts.mergeInArray size
  else
    let bound := total parts fun (factor, v) => times (magnitude factor) v.norm
    -- The match gives the kernel a literal, so that equal bases look equal.
    match 2 ^ (64 * (bound.toNat.log2 / 64 + 2)) with
    | 0 => parts.flatten
    | half + 1 => parts.mergePacked size half

end UsoExact
