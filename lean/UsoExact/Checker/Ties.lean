import UsoExact.Checker.Combination
/-! Two ways to show that the powers of M, applied to the moving part of a vector, stay zero at the ties. -/
namespace UsoExact

/-- The vectors with v k = sign k · v (leader k). Both functions are guesses, which `isLumping` checks. -/
structure Lumping where
  (sign leader : Table Int)

def Lumping.leaderOf (l : Lumping) (k : Nat) : Nat := (l.leader.entry k).toNat

/-- Puts together the places where a sample vector has the same magnitude. -/
def Lumping.guess (size : Nat) (places : List Nat) (sample : Table Int) : Lumping :=
  let byMagnitude := Table.of size (each places fun k => (spread (sample.entry k).natAbs, k))
  let leader k := (byMagnitude.get (spread (sample.entry k).natAbs)).headD k
  ⟨.tabulate size fun k => (sample.entry k).sign * (sample.entry (leader k)).sign, .tabulate size (leader ·)⟩

namespace Matrix
variable (a : Matrix) (size : Nat) (isMoving : Nat → Bool) (ties : List Nat)

def image (v : Table Int) : Nat → Int := a.apply fun j => cond (isMoving j) (v.entry j) 0

/-- `v` and its next `count` images are zero at the ties. -/
def powersVanish : (count : Nat) → (v : Table Int) → Bool
  | 0, v => every ties (v.entry · == 0)
  | count + 1, v => every ties (v.entry · == 0) && powersVanish count (.tabulate size (a.image isMoving v))

/-- (M + shift)ⁿv, in which two places are hardly ever equal unless they are in each of the first n powers. -/
def sample (v : Table Int) : (n : Nat) → Table Int
  | 0 => v
  | n + 1 =>
    let last := sample v n
    .tabulate size fun k => a.image isMoving last k + a.den * 1000003 * last.entry k

/-- Row `k` of M, as it acts on the leaders of a lumped vector. -/
def lumpedRow (l : Lumping) (k : Nat) : Sparse :=
  each (select isMoving (a.rows.get k)) fun (j, value) => (l.leaderOf j, times value (l.sign.entry j))

/-- The lumped vectors include `v`, are zero at the ties, and have lumped images. -/
def isLumping (places : List Nat) (v : Table Int) (l : Lumping) : Bool :=
  every ties (l.sign.entry · == 0) && every places fun k =>
    let (sign, leader) := (l.sign.entry k, l.leaderOf k)
    let difference : Parts := [(1, a.lumpedRow isMoving l k), (-sign, a.lumpedRow isMoving l leader)]
    leader < size && v.entry k == sign * v.entry leader &&
      (sign == 1 && leader == k || every (difference.flatten.merged size) fun (_, value) => value == 0)

/--
One power for each moving place always decides. But most ties that are reached come from
twin or mirrored columns and rows, which a few powers reveal, so that is tried first.
-/
def keepsZero (v : Table Int) : Bool :=
  let moving := (List.range size).filter isMoving
  let places := ties ++ moving
  let lumpsAfter (powers : Nat) :=
    2 * powers < moving.length &&
      a.isLumping size isMoving ties places v (.guess size places (a.sample size isMoving v powers))
  [2, 6, 24, 96].any lumpsAfter || a.powersVanish size isMoving ties moving.length v

end Matrix
end UsoExact
