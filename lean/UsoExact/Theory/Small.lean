import UsoExact.Theory.Sums
import UsoExact.Checker.Expansion
/-! What holds for all small ε > 0, and the sign of a series there. No limit is taken, so any ordered field will do. -/
namespace UsoExact
open Lean.Grind Classical
variable {K : Type} [OrderedField K] {α : Type}

def Small (P : K → Prop) : Prop := ∃ δ, 0 < δ ∧ ∀ ε, 0 < ε → ε < δ → P ε

namespace Small
variable {P Q : K → Prop}

theorem of_pos (h : ∀ ε, 0 < ε → P ε) : Small P := ⟨1, by grind, fun ε pos _ => h ε pos⟩

theorem le_one : Small fun ε : K => ε ≤ 1 := ⟨1, by grind, by grind⟩

theorem mono (h : Small P) (imp : ∀ ε, 0 < ε → P ε → Q ε) : Small Q :=
  let ⟨δ, pos, h⟩ := h
  ⟨δ, pos, fun ε a b => imp ε a (h ε a b)⟩

theorem and (hP : Small P) (hQ : Small Q) : Small fun ε => P ε ∧ Q ε := by
  obtain ⟨a, _, _⟩ := hP
  obtain ⟨b, _, _⟩ := hQ
  by_cases a ≤ b
  · exact ⟨a, by grind⟩
  · exact ⟨b, by grind⟩

theorem below {P : Nat → K → Prop} {n : Nat} (h : ∀ k < n, Small (P k)) : Small fun ε => ∀ k < n, P k ε := by
  induction n with
  | zero => exact of_pos (by simp)
  | succ n ih => exact ((ih (by grind)).and (h n (by omega))).mono (by grind)

theorem option {P : α → K → Prop} {o : Option α} (h : ∀ a ∈ o, Small (P a)) : Small fun ε => ∀ a ∈ o, P a ε := by
  cases o with
  | none => exact of_pos (by simp)
  | some a => exact (h a rfl).mono (by simp)

theorem witness (h : Small P) : ∃ ε, 0 < ε ∧ P ε :=
  let ⟨δ, pos, h⟩ := h
  ⟨δ / 2, by grind, h _ (by grind) (by grind)⟩

end Small

def Bounded (f : K → K) : Prop := ∃ C, ∀ ε, 0 < ε → ε ≤ 1 → -C ≤ f ε ∧ f ε ≤ C

namespace Bounded
variable {f g : K → K}

theorem const (c : K) : Bounded fun _ => c := by
  by_cases 0 ≤ c
  · exact ⟨c, by grind⟩
  · exact ⟨-c, by grind⟩

theorem self : Bounded fun ε : K => ε := ⟨1, by grind⟩

theorem add : Bounded f → Bounded g → Bounded fun ε => f ε + g ε
  | ⟨a, _⟩, ⟨b, _⟩ => ⟨a + b, by grind⟩

theorem sub : Bounded f → Bounded g → Bounded fun ε => f ε - g ε
  | ⟨a, _⟩, ⟨b, _⟩ => ⟨a + b, by grind⟩

theorem mul : Bounded f → Bounded g → Bounded fun ε => f ε * g ε := by
  rintro ⟨a, hf⟩ ⟨b, hg⟩
  refine ⟨a * b, fun ε pos le => ?_⟩
  have ⟨_, _⟩ := hf ε pos le
  have ⟨_, _⟩ := hg ε pos le
  have : 0 ≤ (a - f ε) * (b - g ε) := mul_nonneg (by grind) (by grind)
  have : 0 ≤ (a - f ε) * (b + g ε) := mul_nonneg (by grind) (by grind)
  have : 0 ≤ (a + f ε) * (b - g ε) := mul_nonneg (by grind) (by grind)
  have : 0 ≤ (a + f ε) * (b + g ε) := mul_nonneg (by grind) (by grind)
  grind

theorem sum {l : List α} {f : K → α → K} (h : ∀ a ∈ l, Bounded (f · a)) : Bounded fun ε => sum l (f ε) := by
  induction l with
  | nil => exact const 0
  | cons a l ih => exact (h a (by simp)).add (ih (by grind))

theorem of_square {c : K} (h : ∀ ε, 0 < ε → f ε * f ε ≤ c) : Bounded f := by
  refine ⟨c + 1, fun ε pos _ => ?_⟩
  have := mul_self_nonneg (f ε - 1)
  have := mul_self_nonneg (f ε + 1)
  have := mul_self_nonneg (f ε)
  have := h ε pos
  grind

theorem small_pos (h : Bounded g) {a : K} (pos : 0 < a) : Small fun ε => 0 < a + ε * g ε := by
  obtain ⟨c, h⟩ := h
  have : 0 < c + 1 := by have := h 1; grind
  have below : Small fun ε => ε * (c + 1) < a :=
    ⟨a * (c + 1)⁻¹, mul_pos pos (inv_pos this), fun ε _ => (Field.IsOrdered.lt_mul_inv_iff_mul_lt ε a this).mp⟩
  refine (below.and .le_one).mono fun ε pos ⟨_, le⟩ => ?_
  have : 0 < ε * (c + 1 + g ε) := mul_pos pos (by have := h ε pos le; grind)
  grind

end Bounded

theorem lead_succ (f : Nat → K) (n : Nat) : lead f (n + 1) = if lead f n = 0 then f n else lead f n := rfl

theorem lead_two (f : Nat → K) : lead f 2 = if f 0 = 0 then f 1 else f 0 := by simp [lead]

theorem lead_eq_zero {f : Nat → K} {n : Nat} : lead f n = 0 ↔ ∀ t < n, f t = 0 := by
  induction n with
  | zero => simp [lead]
  | succ n ih => rw [lead_succ, Nat.forall_lt_succ_right, ← ih]; grind

/-- The sum of the first `n` terms, from the power 0 on. -/
def poly (f : Nat → K) (ε : K) : (n : Nat) → K
  | 0 => 0
  | n + 1 => poly f ε n + ε ^ n * f n

theorem poly_congr {f g : Nat → K} {n : Nat} (h : ∀ t < n, f t = g t) (ε : K) : poly f ε n = poly g ε n := by
  induction n <;> grind [poly]

theorem poly_zero {f : Nat → K} {n : Nat} (h : ∀ t < n, f t = 0) (ε : K) : poly f ε n = 0 := by
  induction n <;> grind [poly]

/-- The series minus a constant, which belongs to term 1. -/
def minus (f : Nat → K) (c : K) (t : Nat) : K := if t = 1 then f t - c else f t

theorem poly_minus (f : Nat → K) (c ε : K) (n : Nat) : poly (minus f c) ε (n + 2) = poly f ε (n + 2) - ε * c := by
  induction n with
  | zero => simp [poly, minus]; grind
  | succ n ih => rw [poly, ih, poly.eq_2 f ε (n + 2)]; simp [minus]; grind

/-- F(ε) = f₀/ε + f₁ + εf₂ + … through `n` terms, and the rest is of a higher order. -/
def Starts (F : K → K) (f : Nat → K) (n : Nat) : Prop :=
  ∃ g, Bounded g ∧ ∀ ε, 0 < ε → ε * F ε = poly f ε n + ε ^ n * g ε

namespace Starts
variable {F : K → K} {f : Nat → K} {n : Nat}

theorem exact (f : Nat → K) (n : Nat) : Starts (fun ε => ε⁻¹ * poly f ε n) f n :=
  ⟨fun _ => 0, .const 0, by grind⟩

theorem shorter : Starts F f (n + 1) → Starts F f n
  | ⟨g, bounded, h⟩ => ⟨fun ε => f n + ε * g ε, (Bounded.const _).add (Bounded.self.mul bounded), fun ε pos => by
    rw [h ε pos, poly, Semiring.pow_succ]; grind⟩

theorem of_le {m : Nat} (h : Starts F f n) (le : m ≤ n) : Starts F f m := by
  induction le with
  | refl => exact h
  | step _ ih => exact ih h.shorter

theorem minus (c : K) : Starts F f (n + 2) → Starts (F · - c) (minus f c) (n + 2)
  | ⟨g, bounded, h⟩ => ⟨g, bounded, fun ε pos => by rw [poly_minus]; have := h ε pos; grind⟩

theorem sign (h : Starts F f n) (nonzero : lead f n ≠ 0) : Small fun ε => SameSign (F ε) (lead f n) := by
  induction n with
  | zero => exact absurd rfl nonzero
  | succ n ih =>
    rw [lead_succ] at nonzero ⊢
    split
    next zero =>
      obtain ⟨g, bounded, h⟩ := h
      have near : Small fun ε => SameSign (f n + ε * g ε) (f n) := by
        by_cases pos : 0 < f n
        · exact (bounded.small_pos pos).mono (by grind [SameSign])
        · exact (((Bounded.const 0).sub bounded).small_pos (a := -f n) (by grind)).mono (by grind [SameSign])
      refine near.mono fun ε pos _ => ?_
      have h := h ε pos
      rw [poly, poly_zero (lead_eq_zero.mp zero), Semiring.pow_succ] at h
      have same : ε * F ε = ε ^ n * (f n + ε * g ε) := by grind
      have := sameSign_mul pos (F ε)
      rw [same] at this
      have := sameSign_mul (pow_pos pos n) (f n + ε * g ε)
      simp_all [SameSign]
    next earlier => exact ih h.shorter earlier

end Starts
end UsoExact
