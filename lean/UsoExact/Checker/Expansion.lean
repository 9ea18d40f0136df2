import UsoExact.Checker.Problem
/-!
The terms of z and of w = (M + εI)z + c, as integers over one denominator.
Term `t` belongs to the power t − 1.
-/
namespace UsoExact

/-- A sparse vector. Values at the same place add up. -/
abbrev Sparse := List (Nat × Int)

def commonDenominator {α : Type} (items : List α) (number : α → Rat) : Nat :=
  fold (fun item => Nat.lcm (number item).den) 1 items

/-- The numerator of `q` over `den`, which must be a multiple of its own denominator. -/
def over (den : Nat) (q : Rat) : Int := times q.num (.ofNat (Nat.div den q.den))

/-- The rows of M times `den`. -/
structure Matrix where
  den : Nat
  rows : Table (Nat × Int)
  nonzeros : Nat

def Problem.integerMatrix (p : Problem) : Matrix :=
  let den := (commonDenominator p.products (·.2.2)).lcm (commonDenominator p.coefficients (·.2.2))
  ⟨den, .of p.size (each p.matrix fun (i, j, q) => (i, j, over den q)), 2 * (p.products.length + p.coefficients.length)⟩

def Matrix.apply (a : Matrix) (z : Nat → Int) (k : Nat) : Int := weigh (a.rows.get k) z

/-- The set of bits that paths lead to from `starts`. They go on only from places that are open. -/
def Matrix.reach (a : Matrix) (isOpen : Nat → Bool) (starts : List Nat) : Nat :=
  search (starts.length + a.nonzeros) starts 0
where
  search : (fuel : Nat) → (stack : List Nat) → (reached : Nat) → Nat
    | 0, _, reached | _, [], reached => reached
    | fuel + 1, k :: stack, reached =>
      if reached.testBit k then search fuel stack reached
      else
        let next := if isOpen k then each (a.rows.get k) fun (j, _) => j else []
        search fuel (next ++ stack) (reached ||| 1 <<< k)

structure Expansion where
  p : Problem
  matrix : Matrix
  /-- A common denominator of the terms, the costs and the bounds. -/
  den : Nat
  /-- The terms of z, times `den`. -/
  terms : List (Table Int)
  /-- Their products with `matrix`. -/
  products : List (Table Int)

def Problem.numbers (p : Problem) : List Rat :=
  p.zs.flatMap fun k => p.cost k :: Side.all.filterMap (p.bounds k).side

def Problem.expand (p : Problem) (terms : List (List (Nat × Rat))) : Expansion :=
  let matrix := p.integerMatrix
  let den := commonDenominator (p.numbers ++ terms.flatMap (each · fun (_, q) => q)) id
  let terms := each terms fun term => Table.of p.size (each term fun (k, q) => (k, over den q))
  { p, matrix, den, terms, products := each terms fun z => .tabulate p.size (matrix.apply z.entry) }

/-- The first of `count` terms that is not zero. Its sign is that of the series for small ε. -/
def lead {α : Type} [OfNat α 0] [DecidableEq α] (term : Nat → α) : Nat → α
  | 0 => 0
  | count + 1 => let earlier := lead term count; if earlier = 0 then term count else earlier

namespace Expansion
variable (e : Expansion)

def term (t k : Nat) : Int := (e.terms.getD t (.leaf [])).entry k

/-! All that follow are over the denominator `e.matrix.den * e.den`. -/

def number (q : Rat) : Int := times e.matrix.den (over e.den q)

def z (t k : Nat) : Int := times e.matrix.den (e.term t k)

def w (t k : Nat) : Int :=
  plus ((e.products.getD t (.leaf [])).entry k) <| match t with
    | 0 => 0
    | 1 => plus (e.z 0 k) (e.number (e.p.cost k))
    | t + 1 => e.z t k

def value (k t : Nat) : Int := if k < e.p.columns then e.z t k else e.w t k

def multiplier (k t : Nat) : Int := if k < e.p.columns then e.w t k else e.z t k

def slack (k : Nat) (side : Side) (bound : Rat) (t : Nat) : Int :=
  times side.inward <| if t = 1 then e.value k t - e.number bound else e.value k t

/-- The multiplier, with the sign that is positive if it holds the value at this side. -/
def force (k : Nat) (side : Side) (t : Nat) : Int := times side.inward (e.multiplier k t)

end Expansion
end UsoExact
