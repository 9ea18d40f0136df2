import UsoExact.Theory.Linear
/-!
A tie that the first |J| powers of a matrix keep is kept for every ε.
The powers of (F + εI) applied to the solution are dependent, which takes the place of Cayley and Hamilton.
-/
namespace UsoExact
variable {K : Type} [OrderedField K] (F : Vec K → Vec K) (J : List Nat) (tie : Nat)

/-- The next `count` images of `v` are zero at the tie. Each is taken of the part in `J`. -/
def Calm : (count : Nat) → (v : Vec K) → Prop
  | 0, _ => True
  | count + 1, v => F (restrict J v) tie = 0 ∧ Calm count (F (restrict J v))

/-- Σ aᵢ Bⁱu over `count` terms. -/
def horner (B : Vec K → Vec K) (u : Vec K) : (count : Nat) → (a : Vec K) → Vec K
  | 0, _ => fun _ => 0
  | count + 1, a => fun j => a 0 * u j + B (horner B u count fun i => a (i + 1)) j

theorem horner_linear {B : Vec K → Vec K} (linear : ∀ j, Linear (B · j)) (u : Vec K) (count j : Nat) :
    Linear (horner B u count · j) := by
  induction count generalizing j with
  | zero => intro _ _ _ _ _ _; simp only [horner]; grind
  | succ count ih =>
    intro s a t b c h
    have := linear j s _ t _ fun j => ih j s (fun i => a (i + 1)) t (fun i => b (i + 1)) fun i => h (i + 1)
    have := h 0
    simp only [horner] at *
    grind

variable {F J tie}

theorem Calm.shorter {count : Nat} {v : Vec K} (h : Calm F J tie (count + 1) v) : Calm F J tie count v := by
  induction count generalizing v with
  | zero => trivial
  | succ count ih => exact ⟨h.1, ih h.2⟩

theorem Calm.of_le {count fewer : Nat} {v : Vec K} (h : Calm F J tie count v) (le : fewer ≤ count) :
    Calm F J tie fewer v := by
  induction le with
  | refl => exact h
  | step _ ih => exact ih h.shorter

variable (linear : ∀ k, Linear (F · k))
include linear

theorem image_linear (k : Nat) (a : K) (u : Vec K) (b : K) (v : Vec K) {w : Vec K}
    (h : ∀ j ∈ J, w j = a * u j + b * v j) :
    F (restrict J w) k = a * F (restrict J u) k + b * F (restrict J v) k :=
  linear k a _ b _ (by grind [restrict])

theorem Calm.zero {count : Nat} {v : Vec K} (h : ∀ j ∈ J, v j = 0) : Calm F J tie count v := by
  induction count generalizing v with
  | zero => trivial
  | succ count ih =>
    have zero k : F (restrict J v) k = 0 := (linear k).zero (by grind [restrict])
    exact ⟨zero tie, ih fun j _ => zero j⟩

theorem Calm.combine {count : Nat} {u v w : Vec K} (a b : K) (hu : Calm F J tie count u) (hv : Calm F J tie count v)
    (h : ∀ j ∈ J, w j = a * u j + b * v j) : Calm F J tie count w := by
  induction count generalizing u v w with
  | zero => trivial
  | succ count ih =>
    have image k := image_linear linear k a u b v h
    exact ⟨by rw [image, hu.1, hv.1]; grind, ih hu.2 hv.2 fun j _ => image j⟩

theorem Calm.solution {ε : K} {u r : Vec K} (calm : Calm F J tie J.length r)
    (definite : Definite (fun v k => F v k + ε * v k) J) (solves : ∀ k ∈ J, F (restrict J u) k + ε * u k + r k = 0) :
    F (restrict J u) tie = 0 := by
  let B (v : Vec K) : Vec K := fun k => F (restrict J v) k + ε * v k
  have hB k (a : K) (u : Vec K) (b : K) (v : Vec K) {w : Vec K} (h : ∀ j, w j = a * u j + b * v j) :
      B w k = a * B u k + b * B v k := by
    have := image_linear (J := J) linear k a u b v fun j _ => h j
    grind
  have later count : count ≤ J.length → ∀ a, Calm F J tie (J.length - count + 1) (B (horner B u count a)) := by
    induction count with
    | zero => exact fun _ a => .zero linear fun j _ => Linear.zero (hB j) fun _ => rfl
    | succ count ih =>
      intro le a
      have rest := ih (by omega) fun i => a (i + 1)
      rw [show J.length - (count + 1) + 1 = J.length - count by omega]
      have next : Calm F J tie (J.length - count) (B (B (horner B u count fun i => a (i + 1)))) :=
        .combine linear 1 ε rest.2 rest.shorter (by grind)
      refine .combine linear (-a 0) 1 (calm.of_le (by omega)) next fun j mem => ?_
      have := hB j (a 0) u 1 (B (horner B u count fun i => a (i + 1))) (w := horner B u (count + 1) a)
        (by grind [horner])
      have := solves j mem
      grind
  false_or_by_contra
  next broken =>
  have independent count : count ≤ J.length + 1 → ∀ a, (∀ j ∈ J, horner B u count a j = 0) → ∀ i < count, a i = 0 := by
    induction count with
    | zero => simp
    | succ count ih =>
      intro le a zero
      simp only [horner] at zero
      have first : a 0 = 0 := by
        have image := image_linear linear tie (a 0) u 1 (B (horner B u count fun i => a (i + 1)))
          (w := fun _ => 0) fun j mem => by have := zero j mem; grind
        rw [(later count (by omega) _).1, show F _ tie = 0 from (linear tie).zero (by simp [restrict])] at image
        exact (mul_eq_zero.mp (by grind)).resolve_right broken
      have rest := definite (restrict J (horner B u count fun i => a (i + 1))) (by grind [ZeroOutside, restrict])
        fun k mem => mul_eq_zero.mpr <| .inr <| by have := zero k mem; grind [restrict]
      have := ih (by omega) (fun i => a (i + 1)) fun j mem => by simpa [restrict, mem] using rest j
      exact fun | 0, _ => first | i + 1, lt => this i (by omega)
  obtain ⟨a, outside, ⟨i, nonzero⟩, zero⟩ := more_unknowns_than_equations (fun j a => horner B u (J.length + 1) a j)
    (horner_linear hB u _) J (List.range (J.length + 1)) List.nodup_range (by simp)
  have := independent _ (Nat.le_refl _) a zero i
  have := outside i
  grind

end UsoExact
