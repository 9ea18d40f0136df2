import UsoExact.Checker.Combination
/-! The check that Q is positive semidefinite, as in docs/certificate.md. -/
namespace UsoExact

/-- A witness of convexity, with columns by number. -/
structure Convexity where
  /-- Vectors that Q sends to zero, each with the column that it removes. -/
  kernel : List (Nat × Sparse) := []
  /-- The positive diagonal of S, with 1 where absent. -/
  scale : Sparse := []
  /-- The columns l of L, each with a weight. SQS − Σ weight·llᵀ must be diagonally dominant. -/
  factor : List (Nat × Sparse) := []
  /-- Chooses the quicker of two ways to the same verdict. -/
  inKernel : Bool := false

/-! Lean reads a long list of plain pairs slowly, since it does not yet know the types of their numbers. -/

abbrev Sparse.tagged (tag : Nat) (v : Sparse) : Nat × Sparse := (tag, v)
scoped macro place:num " ⇒ " value:num : term => `(@Prod.mk Nat Int (nat_lit $place) (.ofNat (nat_lit $value)))
scoped macro place:num " ⇒ " "-" value:num : term => `(@Prod.mk Nat Int (nat_lit $place) (.negOfNat (nat_lit $value)))

namespace Matrix
variable (a : Matrix) (columns : Nat)

/-- `dropped` is a set of bits. -/
def isKept (dropped k : Nat) : Bool := Nat.blt k columns && !dropped.testBit k

def keptRow (dropped k : Nat) : Sparse := select (isKept columns dropped) (a.rows.get k)

def isKernelVector (inKernel : Bool) (dropped drop : Nat) (v : Sparse) : Bool :=
  every v (fun (j, _) => isKept columns dropped j) && v.entry drop != 0 &&
    every (Parts.combine columns inKernel (each v fun (j, value) => (value, a.keptRow columns dropped j)))
      fun (_, value) => value == 0

/-- Each part of −den·Σ weight·llᵀ, with the number of its row. -/
def factorParts (factor : List (Nat × Sparse)) : List (Nat × Int × Sparse) :=
  fold (fun (weight, l) rest =>
    let multiple := -((a.den * weight : Nat) : Int)
    fold (fun (j, value) => List.cons (j, times multiple value, l)) rest l) [] factor

def remainderIsDominant (witness : Convexity) (dropped : Nat) : Bool :=
  let scales := Table.of columns witness.scale
  let scale j := (scales.get j).headD 1
  let factors := Table.of columns (a.factorParts witness.factor)
  every witness.factor (fun (_, l) => every l fun (j, _) => isKept columns dropped j) &&
    every ((List.range columns).filter (isKept columns dropped)) fun k =>
      let scaled := each (a.keptRow columns dropped k) fun (j, value) => (j, times value (scale j))
      let row := Parts.combine columns witness.inKernel ((scale k, scaled) :: factors.get k)
      0 < scale k && row.isDominantAt k

/-- The bits of the columns that the vectors remove, unless one of the vectors fails. -/
def dropAll (inKernel : Bool) : (kernel : List (Nat × Sparse)) → (dropped : Nat) → Option Nat
  | [], dropped => dropped
  | (drop, v) :: rest, dropped =>
    if a.isKernelVector columns inKernel dropped drop v then dropAll inKernel rest (dropped ||| 1 <<< drop) else none

end Matrix
end UsoExact
