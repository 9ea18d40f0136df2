import UsoExact.Checker.Convexity
/-!
A witness may leave out blocks of Q, which exact elimination then supplies.
Nothing is proved about this file, since what it finds is checked like any other witness.
-/
namespace UsoExact

/-- One step of Bareiss's elimination takes llᵀ / (`previous` · `pivot`) from the matrix. -/
structure Step where
  (previous pivot : Int)
  l : Sparse

/-- Each row starts at the diagonal. A pivot that is not positive stays behind in the remainder. -/
def eliminate (previous : Int) : (places : List Nat) → (rows : List (List Int)) → List Step
  | place :: places, (pivot :: column) :: rows =>
    if pivot ≤ 0 then eliminate previous places rows
    else
      let l := (place, pivot) :: (places.zip column).filter (·.2 != 0)
      ⟨previous, pivot, l⟩ :: eliminate pivot places (reduce pivot column rows)
  | _, _ => []
where
  reduce (pivot : Int) : (column : List Int) → (rows : List (List Int)) → List (List Int)
    | first :: column, row :: rows =>
      row.zipWith (fun entry other => (pivot * entry - first * other) / previous) (first :: column) ::
        reduce pivot column rows
    | _, _ => []

namespace Matrix
variable (a : Matrix) (columns dropped : Nat)

def upperTriangle : (places : List Nat) → List (List Int)
  | [] => []
  | k :: rest => each (k :: rest) (Sparse.entry (a.rows.get k)) :: upperTriangle rest

/-- Adds the block's factors to the witness, scaled so that their weights are whole. -/
def withBlock (block : List Nat) (witness : Convexity) : Convexity :=
  let steps := eliminate 1 block (a.upperTriangle block)
  let pivots : Int := steps.foldl (fun multiple step => multiple.lcm step.pivot.natAbs) 1
  let weight (step : Step) := (a.den * (pivots / step.previous) * (pivots / step.pivot)).toNat
  { witness with
    scale := each block (·, a.den * pivots) ++ witness.scale
    factor := each steps (fun step => (weight step, step.l)) ++ witness.factor }

/-- Adds each block that is not diagonally dominant, and that the witness does not mention. -/
def complete (witness : Convexity) : Convexity :=
  let inScale := Table.of columns witness.scale
  let inFactor := Table.of columns (witness.factor.flatMap (·.2))
  let isMentioned k := !(inScale.get k).isEmpty || !(inFactor.get k).isEmpty
  let kept := (List.range columns).filter (isKept columns dropped)
  let isDominant k := ((a.keptRow columns dropped k).merged columns).isDominantAt k
  let blocks := split kept (kept.filter fun k => !isMentioned k && !isDominant k) 0
  (blocks.filter (!·.any isMentioned)).foldr a.withBlock witness
where
  split (kept : List Nat) : (starts : List Nat) → (seen : Nat) → List (List Nat)
    | [], _ => []
    | k :: starts, seen =>
      if seen.testBit k then split kept starts seen
      else
        let block := a.reach (isKept columns dropped) [k]
        kept.filter block.testBit :: split kept starts (seen ||| block)

end Matrix
end UsoExact
