import UsoExact.Theory.Linear
import UsoExact.Checker.Problem
/-! The complementarity problem of a numbered model. One vector z holds both x and y. -/
namespace UsoExact
variable {K : Type} [OrderedField K]

def form (T : Triplets) (u z : Vec K) : K := sum T fun t => ofRat t.2.2 * u t.1 * z t.2.1

theorem form_left (T : Triplets) (z : Vec K) : Linear (form T · z) := by
  intro a u b v w h
  simp only [form, h]
  termwise T

theorem form_right (T : Triplets) (u : Vec K) : Linear (form T u) := by
  intro a z b v w h
  simp only [form, h]
  termwise T

theorem Bounds.Complementary.inward {b : Bounds} {v m v' : K} (h : b.Complementary v m) (hold : b.Hold v') :
    0 ≤ m * (v' - v) := by
  obtain ⟨_, pos, neg⟩ := h
  by_cases above : 0 < m
  · exact mul_nonneg (by grind) (by grind [Bounds.Hold])
  by_cases below : m < 0
  · have : 0 ≤ -m * (v - v') := mul_nonneg (by grind) (by grind [Bounds.Hold])
    grind
  · rw [show m = 0 by grind]
    grind

namespace Problem
variable (p : Problem)

structure Valid : Prop where
  le : p.columns ≤ p.size
  products : ∀ t ∈ p.products, t.1 < p.columns ∧ t.2.1 < p.columns
  coefficients : ∀ t ∈ p.coefficients, p.columns ≤ t.1 ∧ t.1 < p.size ∧ t.2.1 < p.columns
  cost : ∀ k, p.columns ≤ k → k < p.size → p.cost k = 0

/-- uᵀQz -/
def Q (u z : Vec K) : K := form p.products u z + form p.products z u
/-- yᵀAx -/
def A (y x : Vec K) : K := form p.coefficients y x
def M (z : Vec K) : Vec K := fun k => p.Q (unit k) z + p.A (unit k) z - p.A z (unit k)
def c : Vec K := fun k => ofRat (p.cost k)
def w (ε : K) (z : Vec K) : Vec K := fun k => p.M z k + ε * z k + p.c k

/-- The values are `p.mix z w`, and the multipliers `p.mix w z`. -/
def mix (onColumns onRows : Vec K) : Vec K := fun k => if k < p.columns then onColumns k else onRows k

def Convex (K : Type) [OrderedField K] : Prop := ∀ x : Vec K, 0 ≤ p.Q x x
def Complementary (z w : Vec K) : Prop := ∀ k < p.size, (p.bounds k).Complementary (p.mix z w k) (p.mix w z k)
def Solves (ε : K) (z : Vec K) : Prop := p.Complementary z (p.w ε z)
def FeasibleAfter (shift x : Vec K) : Prop := ∀ k < p.size, (p.bounds k).Hold (p.mix x (fun k => p.M x k + shift k) k)
def Feasible (x : Vec K) : Prop := p.FeasibleAfter (fun _ => 0) x
/-- The objective with the costs `g`, and without its constant. -/
def loss (g x : Vec K) : K := (sum p.xs fun k => g k * x k) + p.Q x x / 2
def Optimal (x : Vec K) : Prop := p.Feasible x ∧ ∀ u : Vec K, p.Feasible u → p.loss p.c x ≤ p.loss p.c u

variable {p} {u v x y z : Vec K}

@[simp, grind =] theorem mem_xs {k : Nat} : k ∈ p.xs ↔ k < p.columns := List.mem_range
@[simp, grind =] theorem mem_zs {k : Nat} : k ∈ p.zs ↔ k < p.size := List.mem_range
@[simp, grind =] theorem mem_ys {k : Nat} : k ∈ p.ys ↔ p.columns ≤ k ∧ k < p.size := by
  rw [ys, List.mem_range'_1]; omega

theorem Q_comm (u z : Vec K) : p.Q u z = p.Q z u := by grind [Q]

theorem Q_right (u : Vec K) : Linear (p.Q u) := fun a z b v _ h => by
  have := form_left p.products u a z b v h
  have := form_right p.products u a z b v h
  grind [Q]

theorem Q_left (z : Vec K) : Linear (p.Q · z) := by simpa only [Q_comm _ z] using Q_right (p := p) z

theorem M_linear (k : Nat) : Linear (p.M (K := K) · k) := fun a z b v _ h => by
  have := Q_right (p := p) (unit k) a z b v h
  have := form_left p.coefficients (unit k) a z b v h
  have := form_right p.coefficients (unit k) a z b v h
  grind [M, A]

theorem Q_square (a : K) (u : Vec K) (b : K) (v : Vec K) {w : Vec K} (h : ∀ k, w k = a * u k + b * v k) :
    p.Q w w = a * a * p.Q u u + 2 * a * b * p.Q u v + b * b * p.Q v v := by
  have := Q_right (p := p) w a u b v h
  have := Q_left (p := p) u a u b v h
  have := Q_left (p := p) v a u b v h
  have := Q_comm (p := p) u v
  grind

/-- A direction without curvature is in the kernel of Q. -/
theorem Convex.flat (convex : p.Convex K) (h : p.Q z z ≤ 0) (u : Vec K) : p.Q u z = 0 := by
  have flat : p.Q z z = 0 := by have := convex z; grind
  have square := Q_square (p := p) (p.Q u z) u (-p.Q u u - 1) z fun _ => rfl
  have := convex fun k => p.Q u z * u k + (-p.Q u u - 1) * z k
  have := mul_nonneg (convex u) (mul_self_nonneg (p.Q u z))
  rw [flat] at square
  have : p.Q u z * p.Q u z = 0 := by have := mul_self_nonneg (p.Q u z); grind
  exact (mul_eq_zero.mp this).elim id id

theorem sum_M {places : List Nat} (distinct : places.Nodup) (u z : Vec K) :
    (sum places fun k => u k * p.M z k) =
      p.Q (restrict places u) z + p.A (restrict places u) z - p.A z (restrict places u) := by
  rw [← (Q_left z).expand distinct, A, A, ← (form_left _ z).expand distinct, ← (form_right _ z).expand distinct]
  simp only [M, A]
  termwise places

namespace Valid
variable (valid : p.Valid)
include valid

theorem sum_zs (f : Vec K) : sum p.zs f = sum p.xs f + sum p.ys f := by
  have := List.range'_append_1 (s := 0) (m := p.columns) (n := p.size - p.columns)
  rw [Nat.zero_add, Nat.add_sub_cancel' valid.le] at this
  simp only [zs, xs, ys, List.range_eq_range', ← this, sum_append]

theorem Q_congr (h : ∀ k < p.columns, u k = v k) (z : Vec K) : p.Q u z = p.Q v z := by
  unfold Q form
  congr 1 <;> exact sum_congr fun t mem => by have := valid.products t mem; grind

theorem A_congr (rows : ∀ k ∈ p.ys, y k = v k) (columns : ∀ k < p.columns, x k = u k) : p.A y x = p.A v u :=
  sum_congr fun t mem => by have := valid.coefficients t mem; grind

theorem Q_zero (h : ∀ k < p.columns, u k = 0) (z : Vec K) : p.Q u z = 0 :=
  (valid.Q_congr h z).trans ((Q_left z).zero fun _ => rfl)

theorem A_zero_left (h : ∀ k ∈ p.ys, y k = 0) (x : Vec K) : p.A y x = 0 :=
  (valid.A_congr h fun _ _ => rfl).trans ((form_left _ x).zero fun _ => rfl)

theorem A_zero_right (h : ∀ k < p.columns, x k = 0) (y : Vec K) : p.A y x = 0 :=
  (valid.A_congr (fun _ _ => rfl) h).trans ((form_right _ y).zero fun _ => rfl)

theorem M_column {k : Nat} (h : k < p.columns) (z : Vec K) : p.M z k = p.Q (unit k) z - p.A z (unit k) := by
  have := valid.A_zero_left (y := unit k) (by grind [unit]) z
  grind [M]

theorem M_row {k : Nat} (h : p.columns ≤ k) (z : Vec K) : p.M z k = p.A (unit k) z := by
  have := valid.Q_zero (u := unit k) (by grind [unit]) z
  have := valid.A_zero_right (x := unit k) (by grind [unit]) z
  grind [M]

theorem M_row_congr (h : ∀ k < p.columns, x k = u k) {k : Nat} (row : p.columns ≤ k) : p.M x k = p.M u k := by
  rw [valid.M_row row, valid.M_row row, valid.A_congr (fun _ _ => rfl) h]

theorem M_congr (h : ∀ k < p.size, z k = u k) (k : Nat) : p.M z k = p.M u k := by
  have := valid.le
  rw [M, M, Q_comm _ z, Q_comm _ u, valid.Q_congr (v := u) (by grind),
    valid.A_congr (x := z) (u := u) (fun _ _ => rfl) (by grind),
      valid.A_congr (y := z) (v := u) (by grind) fun _ _ => rfl]

theorem M_zero (h : ∀ k < p.size, z k = 0) (k : Nat) : p.M z k = 0 :=
  (valid.M_congr h k).trans ((M_linear k).zero fun _ => rfl)

theorem sum_columns (u z : Vec K) : (sum p.xs fun k => u k * p.M z k) = p.Q u z - p.A z u := by
  have same : ∀ k < p.columns, restrict p.xs u k = u k := by grind [restrict]
  rw [sum_M (show p.xs.Nodup from List.nodup_range), valid.Q_congr same,
    valid.A_zero_left (by grind [restrict]), valid.A_congr (fun _ _ => rfl) same]
  grind

theorem sum_rows (u z : Vec K) : (sum p.ys fun k => u k * p.M z k) = p.A u z := by
  have zero : ∀ k < p.columns, restrict p.ys u k = 0 := by grind [restrict]
  rw [sum_M (show p.ys.Nodup from List.nodup_range'), valid.Q_zero zero, valid.A_zero_right zero,
    valid.A_congr (v := u) (by grind [restrict]) fun _ _ => rfl]
  grind

theorem sum_entries (z : Vec K) : (sum p.zs fun k => z k * p.M z k) = p.Q z z := by
  rw [valid.sum_zs, valid.sum_columns, valid.sum_rows]
  grind

/-- The sum of multiplier × value, in which A cancels. -/
theorem pairing (z g u h : Vec K) :
    (sum p.zs fun k => p.mix (fun k => p.M z k + g k) z k * p.mix u (fun k => p.M u k + h k) k) =
      p.Q u z + (sum p.xs fun k => g k * u k) + sum p.ys fun k => z k * h k := by
  rw [valid.sum_zs, sum_congr (l := p.xs) (g := fun k => u k * p.M z k + g k * u k) (by grind [mix]),
    sum_congr (l := p.ys) (g := fun k => z k * p.M u k + z k * h k) (by grind [mix]),
    sum_add, sum_add, valid.sum_columns, valid.sum_rows]
  grind

/-- Two complementary pairs differ in opposite directions, while M is monotone. -/
theorem monotone (convex : p.Convex K) {z' g g' : Vec K} (h : p.Complementary z fun k => p.M z k + g k)
    (h' : p.Complementary z' fun k => p.M z' k + g' k) : (sum p.zs fun k => (z k - z' k) * (g k - g' k)) ≤ 0 := by
  have curvature := convex fun k => z k - z' k
  rw [← valid.sum_entries] at curvature
  have : (sum p.zs fun k => (z k - z' k) * (g k - g' k) + (z k - z' k) * p.M (fun k => z k - z' k) k) ≤
      sum p.zs fun _ => 0 := sum_le fun k mem => by
    have a := (h k (by grind)).inward (h' k (by grind)).1
    have b := (h' k (by grind)).inward (h k (by grind)).1
    rw [show p.M (fun k => z k - z' k) k = _ from (M_linear k).sub z z']
    by_cases column : k < p.columns <;> simp only [mix, column, ↓reduceIte] at a b <;> grind
  rw [sum_add, sum_zero (f := fun _ => (0 : K)) fun _ _ => rfl] at this
  grind

end Valid

theorem w_eq (ε : K) (z : Vec K) : p.w ε z = fun k => p.M z k + (ε * z k + p.c k) := by
  funext k
  grind [w]

theorem Valid.unique (valid : p.Valid) (convex : p.Convex K) {ε : K} (pos : 0 < ε) (hz : p.Solves ε z)
    (hu : p.Solves ε u) : ∀ k < p.size, z k = u k := by
  rw [Solves, w_eq] at hz hu
  have monotone := valid.monotone convex hz hu
  rw [sum_congr (g := fun k => ε * ((z k - u k) * (z k - u k))) (by grind), sum_mul] at monotone
  have := sameSign_mul pos (sum p.zs fun k => (z k - u k) * (z k - u k))
  have := zero_of_squares (l := p.zs) (f := fun k => z k - u k) (by grind [SameSign])
  grind

end Problem
end UsoExact
