import UsoExact.Soundness.Expansion
import UsoExact.Theory.Status
/-! What the checks of the levels `answer` and `shortest` establish. -/
namespace UsoExact.Expansion.Is
open Classical Problem
variable {K : Type} [OrderedField K] {e : Expansion} {z : Nat → Vec K} (h : e.Is z)

@[simp] theorem _root_.UsoExact.Side.mem_all (side : Side) : side ∈ Side.all := by cases side <;> simp [Side.all]

include h

theorem leads {n : Nat} (accepted : e.isComplementary n) : e.p.Leads z n := fun k lt => by
  simp only [isComplementary, every_apply] at accepted
  have checked side := accepted k (mem_zs.mpr lt) side side.mem_all
  have slack side l mem := h.slack_sign lt (h.bound k lt side l mem) side n
  have force side := h.force_sign lt side n
  have ⟨lowerChecked, lowerSlack, lowerForce⟩ := And.intro (checked .lower) (And.intro (slack .lower) (force .lower))
  have ⟨upperChecked, upperSlack, upperForce⟩ := And.intro (checked .upper) (And.intro (slack .upper) (force .upper))
  clear accepted checked slack force
  simp only [Bounds.side, Side.inward, ofInt_neg, ofInt_one, HasSign, Option.mem_def] at *
  refine ⟨fun l mem => ?_, fun u mem => ?_, fun _ => ?_, fun _ => ?_⟩
  · have := lowerSlack l mem; grind
  · have := upperSlack u mem; grind
  · cases found : (e.p.bounds k).lower with
    | none => grind
    | some l => exact ⟨l, rfl, by have := lowerSlack l found; grind⟩
  · cases found : (e.p.bounds k).upper with
    | none => grind
    | some u => exact ⟨u, rfl, by have := upperSlack u found; grind⟩

variable (valid : e.p.Valid)
include valid

theorem ofRat_cost : ofRat e.cost = e.p.loss e.p.c (z 1) := by
  have : (sum e.p.zs fun k => e.p.c k * z 1 k) = sum e.p.xs fun k => e.p.c k * z 1 k := by
    rw [valid.sum_zs, sum_zero (l := e.p.ys) fun k mem => by
      simp only [c, valid.cost k (by grind) (by grind), ofRat_zero]; grind]
    grind
  simp only [Expansion.cost, ofRat_div, ofRat_int, ofRat_nat, ofInt_total, Int.natCast_mul, ofInt_mul]
  rw [sum_congr (g := fun k => e.scale * ofInt e.den * (z 1 k * e.p.M (z 1) k + 2 * (e.p.c k * z 1 k))) fun k mem => by
    simp only [h.term, ofInt_add, ofInt_mul, ofInt_two, h.product 1 k (mem_zs.mp mem),
      ofInt_number (h.cost k (mem_zs.mp mem)),
      scale, c]
    grind]
  rw [sum_mul, sum_add, sum_mul, valid.sum_entries, this, loss, scale, show ((2 : Nat) : Int) = 2 from rfl, ofInt_two]
  have : (2 * ofInt e.matrix.den * ofInt e.den * ofInt e.den : K) ≠ 0 := by
    have := mul_pos (mul_pos h.matrix.pos h.pos) h.pos
    grind
  grind

theorem farkas (accepted : e.isFarkas) (x : Vec K) : ¬ e.p.Feasible x := by
  simp only [isFarkas, Bool.and_eq_true, h.isZeroOn, every_apply, decide_eq_true_eq, mem_xs, mem_zs] at accepted
  obtain ⟨⟨columns, finite⟩, positive⟩ := accepted
  refine valid.farkas (limit := fun k => e.p.multipliers z k 0 * (e.heldAt k).elim 0 ofRat) columns
    (fun k lt v hold => ?_) ?_ x
  · show _ ≤ e.p.multipliers z k 0 * v
    have ⟨pos, neg, zero⟩ := HasSign.of_scale h.scale_pos (h.ofInt_multiplier lt 0)
    have finite := finite k lt
    cases held : e.heldAt k with
    | none => rw [zero.mp (by simpa [held] using finite)]; grind
    | some bound =>
      simp only [heldAt] at held
      simp only [Option.elim]
      split at held
      · have := mul_nonneg (a := e.p.multipliers z k 0) (b := v - ofRat bound) (by grind)
          (by have := hold.1 _ held; grind)
        grind
      · have := mul_nonneg (a := -e.p.multipliers z k 0) (b := ofRat bound - v) (by grind)
          (by have := hold.2 _ held; grind)
        grind
  · refine (HasSign.of_scale (mul_pos h.scale_pos h.scale_pos) ?_).1.mp positive
    rw [ofInt_total, ← sum_mul]
    refine sum_congr fun k mem => ?_
    have lt := mem_zs.mp mem
    rw [ofInt_mul, h.ofInt_multiplier lt]
    cases held : e.heldAt k with
    | none => simp only [Option.elim, ofInt_zero]; grind
    | some bound => simp only [Option.elim, ofInt_number (h.bound k lt _ bound held)]; grind

theorem ray (accepted : e.isRay) (rows : ∀ k ∈ e.p.ys, z 0 k = 0) (bound : K) :
    ∃ x, e.p.Feasible x ∧ e.p.loss e.p.c x < bound := by
  simp only [isRay, Bool.and_eq_true, every_apply, decide_eq_true_eq, mem_zs, beq_iff_eq, Option.all_eq_true]
    at accepted
  obtain ⟨⟨⟨_, flat⟩, slack⟩, falls⟩ := accepted
  have le := valid.le
  refine valid.unbounded (fun k lt => ?_) rows (fun u => ?_) ?_ bound
  · have inside side l (mem : l ∈ (e.p.bounds k).side side) :
        0 ≤ ofInt side.inward * lead (minus (e.p.values z k) (ofRat l)) 2 := by
      have := slack k lt side side.mem_all l mem
      have : 0 ≤ lead (e.slack k side l) 2 := by simp only [lead]; grind
      have := (h.slack_sign lt (h.bound k lt side l mem) side 2).2.1
      grind
    have : lead (fun _ => (0 : K)) 2 = 0 := lead_eq_zero.mpr fun _ _ => rfl
    refine ⟨fun l mem => ?_, fun u mem => ?_, by grind, by grind⟩
    · have := inside .lower l mem; simp only [Side.inward, ofInt_one] at this; grind
    · have := inside .upper u mem; simp only [Side.inward, ofInt_neg, ofInt_one] at this; grind
  · have columns := valid.sum_columns u (z 0)
    rw [valid.A_zero_left rows, sum_zero fun k mem => mul_eq_zero.mpr (.inr ?_)] at columns
    · grind
    · have zero := (HasSign.of_scale h.scale_pos (h.ofInt_multiplier (k := k) (by grind) 0)).2.2.mp (flat k (by grind))
      simp only [multipliers, mix, wTerm] at zero
      grind
  · refine (HasSign.of_scale (mul_pos h.scale_pos h.scale_pos) ?_).2.1.mp falls
    rw [ofInt_total, ← sum_mul]
    exact sum_congr fun k mem => by rw [ofInt_mul, h.ofInt_z, ofInt_number (h.cost k (by grind)), c]; grind

end UsoExact.Expansion.Is
