import UsoExact.Theory.Status
/-! A point that meets the KKT conditions is optimal, and the limit of z(ε) is the shortest such point. -/
namespace UsoExact.Problem
open Classical
variable {K : Type} [OrderedField K] {p : Problem} {x z : Vec K} (valid : p.Valid)

/-- Every solution of the KKT conditions lies beyond `z`, as seen from the origin. -/
def Nearest (p : Problem) (z : Vec K) : Prop := ∀ u, p.Solves 0 u → 0 ≤ sum p.zs fun k => z k * (u k - z k)

theorem w_zero (z : Vec K) : p.w 0 z = fun k => p.M z k + p.c k := by
  funext k
  grind [w]

include valid

theorem Valid.value_eq (z : Vec K) {k : Nat} (lt : k < p.size) :
    p.mix z (p.w 0 z) k = p.mix z (fun k => p.M z k + 0) k := by
  have : p.columns ≤ k → (p.c k : K) = 0 := fun row => by simp [c, valid.cost k row lt]
  grind [mix, w]

theorem Valid.kkt_inward (h : p.Solves 0 z) (feasible : p.Feasible x) : ∀ k < p.size,
    0 ≤ p.mix (fun k => p.M z k + p.c k) z k * (p.mix x (fun k => p.M x k + 0) k - p.mix z (fun k => p.M z k + 0) k) :=
  fun k lt => by
    have := (h k lt).inward (feasible k lt)
    rwa [valid.value_eq z lt, w_zero] at this

theorem Valid.optimal_congr (same : ∀ k < p.columns, x k = z k) (h : p.Optimal x) : p.Optimal z := by
  have : p.loss p.c z = p.loss p.c x := by
    rw [loss, loss, valid.Q_congr same, Q_comm z x, valid.Q_congr same,
      sum_congr (g := fun k => p.c k * x k) (by grind)]
  refine ⟨fun k lt => cast (congrArg _ ?_) (h.1 k lt), this ▸ h.2⟩
  have := valid.M_row_congr same (k := k)
  grind [mix]

variable (convex : p.Convex K)
include convex

theorem Valid.optimal (h : p.Solves 0 z) : p.Optimal z := by
  refine ⟨fun k lt => valid.value_eq z lt ▸ (h k lt).1, fun x feasible => ?_⟩
  have := valid.loss_gap (valid.kkt_inward h feasible)
  have := convex fun k => x k - z k
  grind

/-- The duals of one optimum fit every other. -/
theorem Valid.exchange (h : p.Solves 0 z) (optimal : p.Optimal x) : p.Solves 0 (p.mix x z) := by
  replace optimal := valid.optimal_congr (z := p.mix x z) (by grind [mix]) optimal
  have rows : ∀ k ∈ p.ys, p.mix x z k = z k := by grind [mix]
  generalize p.mix x z = x at *
  have inward := valid.kkt_inward h optimal.1
  have gap := valid.loss_gap inward
  have le := optimal.2 z (valid.optimal convex h).1
  have flat := convex.flat (z := fun k => x k - z k) (by grind)
  have tight := zero_of_sum_nonpos (l := p.zs) (fun k mem => inward k (by grind)) <| by
    have at_x := valid.pairing z p.c x fun _ => 0
    have at_z := valid.pairing z p.c z fun _ => 0
    have := Q_square (p := p) 1 x (-1) z (w := fun k => x k - z k) (by grind)
    have := flat fun k => x k - z k
    have split (m a b : Vec K) : (sum p.zs fun k => m k * (a k - b k)) =
      (sum p.zs fun k => m k * a k) - sum p.zs fun k => m k * b k := by termwise p.zs
    rw [split, at_x, at_z]
    simp only [loss] at le
    grind
  intro k lt
  have multiplier : p.mix (p.w 0 x) x k = p.mix (p.w 0 z) z k := by
    have := flat (unit k)
    have := (Q_right (p := p) (unit k)).sub x z
    have := valid.A_congr (x := unit k) rows fun _ _ => rfl
    have := fun column : k < p.columns => And.intro (valid.M_column column x) (valid.M_column column z)
    grind [mix, w]
  have tight := mul_eq_zero.mp (tight k (by grind))
  rw [← w_zero, ← valid.value_eq z lt] at tight
  rw [multiplier, valid.value_eq x lt]
  have ⟨_, pos, neg⟩ := h k lt
  exact ⟨optimal.1 k lt, by grind, by grind⟩

theorem Valid.primal_beyond (h : p.Solves 0 z) (nearest : p.Nearest z) (optimal : p.Optimal x) :
    0 ≤ sum p.xs fun k => z k * (x k - z k) := by
  have := nearest _ (valid.exchange convex h optimal)
  rw [valid.sum_zs, sum_zero (l := p.ys) (by grind [mix]),
    sum_congr (g := fun k => z k * (x k - z k)) (by grind [mix])] at this
  grind

theorem Valid.dual_beyond {u : Vec K} (h : p.Solves 0 z) (nearest : p.Nearest z) (other : p.Solves 0 u) :
    0 ≤ sum p.ys fun k => z k * (u k - z k) := by
  have := nearest _ (valid.exchange convex other (valid.optimal convex h))
  rw [valid.sum_zs, sum_zero (l := p.xs) (by grind [mix]),
    sum_congr (g := fun k => z k * (u k - z k)) (by grind [mix])] at this
  grind

/-- `Z ε` is z(ε) for data that are moved by ε²·`error`. -/
theorem Valid.nearest_of_limit {z : Nat → Vec K} {Z : K → Vec K} {error : Vec K} (zero : ∀ k < p.size, z 0 k = 0)
    (starts : ∀ k, Starts (Z · k) (z · k) 2)
    (solves : Small fun ε => p.Complementary (Z ε) fun k => p.w ε (Z ε) k - ε * ε * error k) : p.Nearest (z 1) := by
  intro u other
  obtain ⟨g, hg⟩ := Classical.axiomOfChoice starts
  let rest (ε : K) := sum p.zs fun k => g k ε * (z 1 k + ε * g k ε - ε * error k) + (z 1 k - u k) * (g k ε - error k)
  have bounded : Bounded rest := .sum fun k _ =>
    have g := (hg k).1
    (g.mul (((Bounded.const _).add (.mul .self g)).sub (.mul .self (.const _)))).add
      (.mul (.const _) (g.sub (.const _)))
  false_or_by_contra
  obtain ⟨ε, pos, solves, positive⟩ :=
    (solves.and (bounded.small_pos (a := -sum p.zs fun k => z 1 k * (u k - z 1 k)) (by grind))).witness
  rw [Solves, w_zero] at other
  have monotone := valid.monotone convex (g := fun k => ε * Z ε k + p.c k - ε * ε * error k)
    (cast (congrArg _ (by funext k; grind [w])) solves) other
  rw [sum_congr (g := fun k => -ε * (z 1 k * (u k - z 1 k)) +
    ε * ε * (g k ε * (z 1 k + ε * g k ε - ε * error k) + (z 1 k - u k) * (g k ε - error k))) fun k mem => ?_,
    sum_add, sum_mul, sum_mul] at monotone
  · have := mul_pos pos positive
    grind
  · have expansion := (hg k).2 ε pos
    simp only [poly, zero k (by grind)] at expansion
    have : Z ε k = z 1 k + ε * g k ε := by grind
    rw [this]
    grind

theorem Valid.nearest {z : Nat → Vec K} (h : p.Leads z 3) (zero : ∀ k < p.size, z 0 k = 0) : p.Nearest (z 1) := by
  refine valid.nearest_of_limit convex (Z := partialSum z 3) (error := z 2) zero
    (fun k => (Starts.exact _ 3).shorter) ?_
  refine (Small.below fun k lt => (h k lt).small_exact).mono fun ε pos h k lt => ?_
  have w : p.w ε (partialSum z 3 ε) k - ε * ε * z 2 k = ε⁻¹ * poly (p.wTerm z · k) ε 3 := by
    have := w_partialSum (p := p) (z := z) pos 1 k
    grind
  have h := h k lt
  unfold values multipliers at h
  by_cases column : k < p.columns <;> simp only [mix, column, ↓reduceIte, w] at h ⊢ <;> exact h

end UsoExact.Problem
