import UsoExact.Theory.Sums
/-! The linear algebra that is needed: definite systems can be solved, and n + 1 vectors of length n are dependent. -/
namespace UsoExact
variable {K : Type} [OrderedField K]

abbrev Vec (K : Type) := Nat → K

def unit (k : Nat) : Vec K := fun i => if i = k then 1 else 0

def restrict (places : List Nat) (u : Vec K) : Vec K := fun k => if k ∈ places then u k else 0

def ZeroOutside (places : List Nat) (u : Vec K) : Prop := ∀ k, k ∉ places → u k = 0

def Linear (φ : Vec K → K) : Prop :=
  ∀ (a : K) (u : Vec K) (b : K) (v : Vec K) {w : Vec K}, (∀ k, w k = a * u k + b * v k) → φ w = a * φ u + b * φ v

namespace Linear
variable {φ : Vec K → K} (h : Linear φ)
include h

theorem zero {u : Vec K} (zero : ∀ k, u k = 0) : φ u = 0 := by
  have := h 0 u 0 u (w := u) (by grind)
  grind

theorem sub (u v : Vec K) : φ (fun k => u k - v k) = φ u - φ v := by
  have := h 1 u (-1) v (w := fun k => u k - v k) (by grind)
  grind

theorem expand {places : List Nat} (distinct : places.Nodup) (u : Vec K) :
    (sum places fun k => u k * φ (unit k)) = φ (restrict places u) := by
  induction places with
  | nil => exact (h.zero (by simp [restrict])).symm
  | cons k places ih =>
    have := h (u k) (unit k) 1 (restrict places u) (w := restrict (k :: places) u) (by grind [restrict, unit])
    grind [sum_cons]

end Linear

theorem ZeroOutside.restrict_eq {places : List Nat} {u : Vec K} (h : ZeroOutside places u) : restrict places u = u := by
  funext k
  grind [restrict, ZeroOutside]

/-- No vector but zero on the places is sent to zero there. This also holds for any part of the places. -/
def Definite (B : Vec K → Vec K) (places : List Nat) : Prop :=
  ∀ u, ZeroOutside places u → (∀ k ∈ places, u k * B u k = 0) → ∀ k, u k = 0

theorem Definite.mono {B : Vec K → Vec K} {places part : List Nat} (h : Definite B places) (sub : part ⊆ places) :
    Definite B part := fun u outside zero =>
  h u (fun k hk => outside k (by grind)) fun k _ => by
    by_cases hk : k ∈ part
    · exact zero k hk
    · have := outside k hk; grind

theorem Definite.solvable {B : Vec K → Vec K} {places : List Nat} (definite : Definite B places)
    (linear : ∀ k, Linear (B · k)) (r : Vec K) : ∃ u, ZeroOutside places u ∧ ∀ k ∈ places, B u k = r k := by
  induction places generalizing r with
  | nil => exact ⟨fun _ => 0, fun _ _ => rfl, by simp⟩
  | cons a places ih =>
    have solve := ih (definite.mono (by simp))
    obtain ⟨u, uOutside, hu⟩ := solve r
    by_cases mem : a ∈ places
    · exact ⟨u, by grind [ZeroOutside], by grind⟩
    -- The step d changes only equation a, so some multiple of it settles that one.
    obtain ⟨v, vOutside, hv⟩ := solve (B (unit a))
    let d : Vec K := fun k => unit a k - v k
    have dOutside : ZeroOutside (a :: places) d := by grind [ZeroOutside, unit]
    have hd : ∀ k ∈ places, B d k = 0 := fun k hk => by have := (linear k).sub (unit a) v; grind
    have : B d a ≠ 0 := fun zero => by
      have := definite d dOutside (by grind) a
      grind [ZeroOutside, unit]
    let t := (r a - B u a) / B d a
    refine ⟨fun k => 1 * u k + t * d k, by grind [ZeroOutside], fun k hk => ?_⟩
    have := linear k 1 u t d (fun _ => rfl)
    grind

theorem more_unknowns_than_equations {α : Type} (φ : α → Vec K → K) (linear : ∀ e, Linear (φ e))
    (equations : List α) (unknowns : List Nat) (distinct : unknowns.Nodup) (more : equations.length < unknowns.length) :
    ∃ a, ZeroOutside unknowns a ∧ (∃ i, a i ≠ 0) ∧ ∀ e ∈ equations, φ e a = 0 := by
  induction equations generalizing unknowns with
  | nil =>
    obtain ⟨i, mem⟩ := List.exists_mem_of_length_pos more
    exact ⟨unit i, by grind [ZeroOutside, unit], ⟨i, by grind [unit]⟩, by simp⟩
  | cons e equations ih =>
    obtain ⟨a, aOutside, ⟨i, nonzero⟩, ha⟩ := ih unknowns distinct (by grind)
    have mem : i ∈ unknowns := by grind [ZeroOutside]
    obtain ⟨b, bOutside, bNonzero, hb⟩ := ih (unknowns.erase i) (distinct.erase i) (by grind)
    have bi : b i = 0 := bOutside i distinct.not_mem_erase
    have bOutside : ZeroOutside unknowns b := fun k hk => bOutside k fun h => hk (List.mem_of_mem_erase h)
    by_cases solved : φ e b = 0
    · exact ⟨b, bOutside, bNonzero, by grind⟩
    refine ⟨fun k => φ e b * a k + -φ e a * b k, by grind [ZeroOutside], ⟨i, ?_⟩, fun f hf => ?_⟩
    · have := @mul_eq_zero _ _ (φ e b) (a i)
      grind
    · have := linear f (φ e b) a (-φ e a) b (fun _ => rfl)
      grind

end UsoExact
