import UsoExact.Theory.Small
import UsoExact.Theory.System
/-! Series whose leading terms are complementary. `z t` is the term of the power t − 1. -/
namespace UsoExact
open Lean.Grind Classical
variable {K : Type} [OrderedField K]

/-- `Bounds.Complementary`, for the first `n` terms of a value and of its multiplier. -/
structure Bounds.Leads (b : Bounds) (v m : Nat → K) (n : Nat) : Prop where
  lower : ∀ l ∈ b.lower, 0 ≤ lead (minus v (ofRat l)) n
  upper : ∀ u ∈ b.upper, lead (minus v (ofRat u)) n ≤ 0
  pos : 0 < lead m n → ∃ l ∈ b.lower, lead (minus v (ofRat l)) n = 0
  neg : lead m n < 0 → ∃ u ∈ b.upper, lead (minus v (ofRat u)) n = 0

namespace Bounds.Leads
variable {b : Bounds} {v m : Nat → K} {n : Nat}

theorem shorter (h : b.Leads v m (n + 1)) : b.Leads v m n := by
  obtain ⟨lower, upper, pos, neg⟩ := h
  simp only [lead_succ] at *
  constructor <;> grind

theorem of_le {count : Nat} (h : b.Leads v m n) (le : count ≤ n) : b.Leads v m count := by
  induction le with
  | refl => exact h
  | step _ ih => exact ih h.shorter

theorem without_multiplier (h : b.Leads v m n) : b.Leads v (fun _ => 0) n := by
  have : lead (fun _ => (0 : K)) n = 0 := lead_eq_zero.mpr fun _ _ => rfl
  exact ⟨h.lower, h.upper, by grind, by grind⟩

/-- Where a multiplier is not zero, the value has no pole and rests on a bound. -/
theorem held (h : b.Leads v m 2) : (m 0 ≠ 0 ∨ m 1 ≠ 0 → v 0 = 0) ∧ (v 0 = 0 → b.Complementary (v 1) (lead m 2)) := by
  obtain ⟨lower, upper, pos, neg⟩ := h
  simp only [lead_two, minus, Bounds.Complementary, Bounds.Hold, Nat.zero_ne_one, ↓reduceIte] at *
  refine ⟨by grind, fun _ => ⟨⟨by grind, by grind⟩, by grind, by grind⟩⟩

/-- For small ε the value and the multiplier are complementary, if what is zero in the terms is exactly zero. -/
theorem small {V W : K → K} (h : b.Leads v m (n + 2)) (value : Starts V v (n + 2)) (multiplier : Starts W m (n + 2))
    (pinned : ∀ side, ∀ l ∈ b.side side, lead (minus v (ofRat l)) (n + 2) = 0 → ∀ ε, 0 < ε → V ε = ofRat l)
    (tied : lead m (n + 2) = 0 → (∀ ε, 0 < ε → W ε = 0) ∨
      ∃ l ∈ b.lower, l ∈ b.upper ∧ lead (minus v (ofRat l)) (n + 2) = 0) :
    Small fun ε => b.Complementary (V ε) (W ε) ∧
      ∀ side, ∀ l ∈ b.side side, SameSign (V ε - ofRat l) (lead (minus v (ofRat l)) (n + 2)) := by
  have slack side : Small fun ε => ∀ l ∈ b.side side, SameSign (V ε - ofRat l) (lead (minus v (ofRat l)) (n + 2)) :=
    .option fun l mem => by
      by_cases zero : lead (minus v (ofRat l)) (n + 2) = 0
      · exact .of_pos fun ε pos => by have := pinned side l mem zero ε pos; grind [SameSign]
      · exact (value.minus _).sign zero
  have force : Small fun ε => SameSign (W ε) (lead m (n + 2)) ∨
      ∃ l ∈ b.lower, l ∈ b.upper ∧ lead (minus v (ofRat l)) (n + 2) = 0 := by
    by_cases zero : lead m (n + 2) = 0
    · exact .of_pos fun ε pos => (tied zero).imp_left fun h => by have := h ε pos; grind [SameSign]
    · exact (multiplier.sign zero).mono fun _ _ => .inl
  refine (((slack .lower).and (slack .upper)).and force).mono fun ε _ ⟨⟨below, above⟩, force⟩ => ?_
  refine ⟨?_, fun | .lower => below | .upper => above⟩
  obtain ⟨lower, upper, pos, neg⟩ := h
  simp only [Bounds.side, SameSign] at below above force
  refine ⟨⟨fun l mem => ?_, fun u mem => ?_⟩, fun _ => ?_, fun _ => ?_⟩
  · have := below l mem; have := lower l mem; grind
  · have := above u mem; have := upper u mem; grind
  · obtain ⟨l, mem, _⟩ : ∃ l ∈ b.lower, lead (minus v (ofRat l)) (n + 2) = 0 := by grind
    exact ⟨l, mem, by have := below l mem; grind⟩
  · obtain ⟨u, mem, _⟩ : ∃ u ∈ b.upper, lead (minus v (ofRat u)) (n + 2) = 0 := by grind
    exact ⟨u, mem, by have := above u mem; grind⟩

/-- The same for the sums of the terms themselves. -/
theorem small_exact (h : b.Leads v m (n + 2)) :
    Small fun ε => b.Complementary (ε⁻¹ * poly v ε (n + 2)) (ε⁻¹ * poly m ε (n + 2)) := by
  refine (h.small (.exact v _) (.exact m _) (fun _ l _ zero ε _ => ?_) fun zero => .inl fun ε _ => ?_).mono
    fun _ _ h => h.1
  · have := poly_zero (lead_eq_zero.mp zero) ε
    rw [poly_minus] at this
    grind
  · rw [poly_zero (lead_eq_zero.mp zero)]
    grind

end Bounds.Leads

/-- The sum of the first `n` terms. -/
def partialSum (z : Nat → Vec K) (n : Nat) (ε : K) : Vec K := fun k => ε⁻¹ * poly (z · k) ε n

namespace Problem
variable (p : Problem) (z : Nat → Vec K)

/-- The terms of w = (M + εI)z + c. -/
def wTerm (t : Nat) : Vec K := fun k =>
  p.M (z t) k + match t with
    | 0 => 0
    | 1 => z 0 k + p.c k
    | t + 1 => z t k

def values (k t : Nat) : K := p.mix (z t) (p.wTerm z t) k
def multipliers (k t : Nat) : K := p.mix (p.wTerm z t) (z t) k
def Leads (n : Nat) : Prop := ∀ k < p.size, (p.bounds k).Leads (p.values z k) (p.multipliers z k) n

variable {p z}

theorem Leads.of_le {n count : Nat} (h : p.Leads z n) (le : count ≤ n) : p.Leads z count :=
  fun k lt => (h k lt).of_le le

/-- The cut series solves the equations, but for its last term. -/
theorem w_partialSum {ε : K} (pos : 0 < ε) (n k : Nat) :
    p.w ε (partialSum z (n + 2) ε) k = ε⁻¹ * poly (p.wTerm z · k) ε (n + 2) + ε ^ (n + 1) * z (n + 1) k := by
  induction n with
  | zero =>
    have := M_linear (p := p) k ε⁻¹ (z 0) 1 (z 1) (w := partialSum z 2 ε) (by simp only [partialSum, poly]; grind)
    simp only [w, partialSum, poly, wTerm] at *
    grind
  | succ n ih =>
    have step j : partialSum z (n + 1 + 2) ε j = 1 * partialSum z (n + 2) ε j + ε ^ (n + 1) * z (n + 2) j := by
      simp only [partialSum]
      rw [poly, Semiring.pow_succ ε (n + 1)]
      grind
    rw [w, show p.M _ k = _ from M_linear k _ _ _ _ step, step, poly, Semiring.pow_succ ε (n + 1)]
    rw [show p.wTerm z (n + 2) k = p.M (z (n + 2)) k + z (n + 1) k from rfl]
    rw [w] at ih
    generalize ε ^ (n + 1) = power at *
    grind

end Problem
end UsoExact
