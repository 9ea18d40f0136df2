import UsoExact.Theory.Series
/-! What the first two terms prove: the status, and the smallest repair. -/
namespace UsoExact.Problem
open Classical
variable {K : Type} [OrderedField K] {p : Problem} {z : Nat → Vec K} (valid : p.Valid)
include valid

/-- If no multiplier's product with the change of its value is negative, neither is their sum. -/
theorem Valid.variation {y g x h x' h' : Vec K} (inward : ∀ k < p.size,
      0 ≤ p.mix (fun k => p.M y k + g k) y k *
        (p.mix x' (fun k => p.M x' k + h' k) k - p.mix x (fun k => p.M x k + h k) k)) :
    p.Q x y + (sum p.xs fun k => g k * x k) + (sum p.ys fun k => y k * h k) ≤
      p.Q x' y + (sum p.xs fun k => g k * x' k) + sum p.ys fun k => y k * h' k := by
  rw [← valid.pairing, ← valid.pairing]
  exact sum_le fun k mem => by have := inward k (by grind); grind

/-- The loss rises by at least its curvature, from a point with such multipliers. -/
theorem Valid.loss_gap {x g x' : Vec K} (inward : ∀ k < p.size,
      0 ≤ p.mix (fun k => p.M x k + g k) x k *
        (p.mix x' (fun k => p.M x' k + 0) k - p.mix x (fun k => p.M x k + 0) k)) :
    p.loss g x + p.Q (fun k => x' k - x k) (fun k => x' k - x k) / 2 ≤ p.loss g x' := by
  have := valid.variation inward
  have := Q_square (p := p) 1 x' (-1) x (w := fun k => x' k - x k) (by grind)
  simp only [loss]
  grind

theorem Valid.farkas {y limit : Vec K} (columns : ∀ k < p.columns, y k = 0)
    (below : ∀ k < p.size, ∀ v, (p.bounds k).Hold v → limit k ≤ p.mix (fun k => p.M y k + 0) y k * v)
    (positive : 0 < sum p.zs limit) (x : Vec K) : ¬ p.Feasible x := fun feasible => by
  have le := sum_le (l := p.zs) fun k mem => below k (by grind) _ (feasible k (by grind))
  rw [valid.pairing, Q_comm, valid.Q_zero columns, sum_zero (l := p.xs) (by grind),
    sum_zero (l := p.ys) (by grind)] at le
  grind

/-- Term 1 plus a large multiple of term 0 is feasible, once the rows are shifted by term 0. -/
theorem Valid.far_feasible (h : ∀ k < p.size, (p.bounds k).Leads (p.values z k) (fun _ => 0) 2) :
    Small fun ε => p.FeasibleAfter (z 0) fun k => ε⁻¹ * z 0 k + 1 * z 1 k := by
  refine (Small.below fun k lt => (h k lt).small_exact).mono fun ε pos h k lt => cast (congrArg _ ?_) (h k lt).1
  have := M_linear (p := p) k ε⁻¹ (z 0) 1 (z 1) fun _ => rfl
  have : p.columns ≤ k → (p.c k : K) = 0 := fun row => by simp [c, valid.cost k row lt]
  by_cases column : k < p.columns <;> simp only [poly, values, mix, wTerm, column, ↓reduceIte] <;> grind

theorem Valid.unbounded {g : Vec K} (h : ∀ k < p.size, (p.bounds k).Leads (p.values z k) (fun _ => 0) 2)
    (rows : ∀ k ∈ p.ys, z 0 k = 0) (flat : ∀ u, p.Q u (z 0) = 0) (falls : (sum p.xs fun k => g k * z 0 k) < 0)
    (bound : K) : ∃ x, p.Feasible x ∧ p.loss g x < bound := by
  have below := (Bounded.const (bound - p.loss g (z 1))).small_pos (a := -sum p.xs fun k => g k * z 0 k) (by grind)
  obtain ⟨ε, pos, feasible, below⟩ := ((valid.far_feasible h).and below).witness
  refine ⟨fun k => ε⁻¹ * z 0 k + 1 * z 1 k, fun k lt => cast (congrArg _ (by grind [mix])) (feasible k lt), ?_⟩
  have square := Q_square (p := p) ε⁻¹ (z 0) 1 (z 1) fun _ => rfl
  rw [flat, Q_comm (z 0), flat] at square
  have linear : (sum p.xs fun k => g k * (ε⁻¹ * z 0 k + 1 * z 1 k)) =
    ε⁻¹ * (sum p.xs fun k => g k * z 0 k) + sum p.xs fun k => g k * z 1 k := by termwise p.xs
  have positive := mul_pos (inv_pos pos) below
  rw [show ∀ a b, ε⁻¹ * (-a + ε * b) = b - ε⁻¹ * a by grind, loss] at positive
  rw [loss, square, linear]
  grind

variable (convex : p.Convex K) (h : p.Leads z 2)
include convex h

theorem Valid.pole_flat (u : Vec K) : p.Q u (z 0) = 0 := by
  have pairing := valid.pairing (z 0) (fun _ => 0) (z 0) fun _ => 0
  rw [sum_zero (l := p.xs) (by grind), sum_zero (l := p.ys) (by grind), sum_zero fun k mem => ?_] at pairing
  · exact convex.flat (by grind) u
  · show p.multipliers z k 0 * p.values z k 0 = 0
    have := (h k (by grind)).held.1
    by_cases p.multipliers z k 0 = 0 <;> grind

/-- Every shift that makes the rows feasible lies beyond term 0. -/
theorem Valid.shift_beyond {shift x : Vec K} (feasible : p.FeasibleAfter shift x) :
    0 ≤ sum p.ys fun k => z 0 k * (shift k - z 0 k) := by
  have variation := valid.variation (y := z 0) (g := fun _ => 0) (x := z 1) (h := fun k => z 0 k + p.c k)
      (x' := x) (h' := shift) fun k lt => by
    show 0 ≤ p.multipliers z k 0 * (_ - p.values z k 1)
    have ⟨pole, held⟩ := (h k lt).held
    by_cases zero : p.multipliers z k 0 = 0
    · rw [zero]; grind
    · simpa only [lead_two, zero, ↓reduceIte] using (held (pole (.inl zero))).inward (feasible k lt)
  rw [valid.pole_flat convex h, valid.pole_flat convex h, sum_zero (l := p.xs) (by grind),
    sum_zero (l := p.xs) (by grind),
    sum_congr (l := p.ys) (g := fun k => z 0 k * z 0 k) fun k mem => by
      simp only [c, valid.cost k (by grind) (by grind), ofRat_zero]; grind] at variation
  have : (sum p.ys fun k => z 0 k * (shift k - z 0 k)) =
    (sum p.ys fun k => z 0 k * shift k) - sum p.ys fun k => z 0 k * z 0 k := by termwise p.ys
  grind

theorem Valid.infeasible (shown : ¬ ∀ k ∈ p.ys, z 0 k = 0) (x : Vec K) : ¬ p.Feasible x := fun feasible => by
  have beyond := valid.shift_beyond convex h feasible
  rw [sum_congr (g := fun k => -1 * (z 0 k * z 0 k)) (by grind), sum_mul] at beyond
  exact shown (zero_of_squares (by grind))

/-- Along the ray the cost falls by the square of its length. -/
theorem Valid.ray_slope :
    (sum p.xs fun k => p.c k * z 0 k) = -sum p.xs fun k => z 0 k * z 0 k := by
  have pairing := valid.pairing (z 1) (fun k => z 0 k + p.c k) (z 0) fun _ => 0
  rw [Q_comm, valid.pole_flat convex h, sum_zero (l := p.ys) (by grind), sum_zero fun k mem => ?_] at pairing
  · have : (sum p.xs fun k => (z 0 k + p.c k) * z 0 k) =
      (sum p.xs fun k => z 0 k * z 0 k) + sum p.xs fun k => p.c k * z 0 k := by termwise p.xs
    grind
  · show p.multipliers z k 1 * p.values z k 0 = 0
    have := (h k (by grind)).held.1
    by_cases p.multipliers z k 1 = 0 <;> grind

/-- With term 0 added to the costs, no feasible point is below term 1. -/
theorem Valid.changed_bounded (rows : ∀ k ∈ p.ys, z 0 k = 0) {x : Vec K} (feasible : p.Feasible x) :
    p.loss (fun k => z 0 k + p.c k) (z 1) ≤ p.loss (fun k => z 0 k + p.c k) x := by
  have gap := valid.loss_gap (x := z 1) (g := fun k => z 0 k + p.c k) (x' := x) fun k lt => by
    have value : p.mix (z 1) (fun k => p.M (z 1) k + 0) k = p.values z k 1 := by
      have : p.columns ≤ k → (p.c k : K) = 0 := fun row => by simp [c, valid.cost k row lt]
      simp only [values, mix, wTerm]
      grind
    have first : p.multipliers z k 0 = 0 := by
      have := valid.pole_flat convex h (unit k)
      have := valid.A_zero_left rows (unit k)
      have := fun column : k < p.columns => valid.M_column column (z 0)
      simp only [multipliers, mix, wTerm]
      grind
    rw [value]
    show 0 ≤ p.multipliers z k 1 * _
    have ⟨pole, held⟩ := (h k lt).held
    by_cases zero : p.multipliers z k 1 = 0
    · rw [zero]; grind
    · simpa only [lead_two, first, ↓reduceIte] using (held (pole (.inr zero))).inward (feasible k lt)
  have := convex fun k => x k - z 1 k
  grind

/-- Every change of the costs that bounds the model lies beyond term 0. -/
theorem Valid.change_beyond (rows : ∀ k ∈ p.ys, z 0 k = 0) {change : Vec K} {bound : K}
    (bounded : ∀ x, p.Feasible x → bound ≤ p.loss (fun k => change k + p.c k) x) :
    0 ≤ sum p.xs fun k => z 0 k * (change k - z 0 k) := by
  have slope := valid.ray_slope convex h
  have : (sum p.xs fun k => z 0 k * (change k - z 0 k)) = (sum p.xs fun k => (change k + p.c k) * z 0 k) -
    (sum p.xs fun k => p.c k * z 0 k) - sum p.xs fun k => z 0 k * z 0 k := by termwise p.xs
  by_cases falls : (sum p.xs fun k => (change k + p.c k) * z 0 k) < 0
  · obtain ⟨x, feasible, _⟩ := valid.unbounded (fun k lt => (h k lt).without_multiplier) rows
      (valid.pole_flat convex h) falls bound
    have := bounded x feasible
    grind
  · grind

omit convex in
theorem Valid.kkt (zero : ∀ k < p.size, z 0 k = 0) : p.Solves 0 (z 1) := fun k lt => by
  have := valid.M_zero zero k
  have := zero k lt
  have first : p.values z k 0 = 0 ∧ p.multipliers z k 0 = 0 := by simp only [values, multipliers, mix, wTerm]; grind
  have held := (h k lt).held.2 first.1
  have same : p.wTerm z 1 k = p.w 0 (z 1) k := by simp only [wTerm, w]; grind
  simp only [lead_two, first.2, ↓reduceIte] at held
  simpa only [values, multipliers, mix, same] using held

end UsoExact.Problem
