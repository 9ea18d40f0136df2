import UsoExact.Theory.Series
import UsoExact.Theory.Ties
import UsoExact.Checker.Sink
/-! The linear system of one vertex of the cube: its solution, that solution's series, and its ties. -/
namespace UsoExact.Problem
open Lean.Grind Classical
variable {K : Type} [OrderedField K] (p : Problem) (released : Released)

def target : Vec K := fun k => (p.pin released k).elim 0 ofRat

/-- A pinned value is at its pin, and any other has the multiplier zero. -/
def AtVertex (ε : K) (Z : Vec K) : Prop :=
  ∀ k < p.size, (if p.isUnknown released k then p.w ε Z k else Z k) = p.target released k

/-- The constant r of the system (M + εI)z + r = 0 for the unknowns. -/
def constants : Vec K := fun k =>
  p.M (p.mix (p.target released) fun _ => 0) k + p.c k - p.mix (fun _ => 0) (p.target released) k

variable {p released} {J : List Nat}

theorem Convex.monotone (convex : p.Convex K) (distinct : J.Nodup) {u : Vec K} (outside : ZeroOutside J u) (ε : K) :
    ε * (sum J fun k => u k * u k) ≤ sum J fun k => u k * (p.M u k + ε * u k) := by
  have curvature := sum_M (p := p) distinct u u
  rw [outside.restrict_eq] at curvature
  have : (sum J fun k => u k * (p.M u k + ε * u k)) = (sum J fun k => u k * p.M u k) + ε * sum J fun k =>
      u k * u k := by
    termwise J
  have := convex u
  grind

theorem Convex.definite (convex : p.Convex K) (distinct : J.Nodup) {ε : K} (pos : 0 < ε) :
    Definite (fun u k => p.M u k + ε * u k) J := fun u outside zero k => by
  have monotone := convex.monotone distinct outside ε
  rw [sum_zero zero] at monotone
  have := sameSign_mul pos (sum J fun k => u k * u k)
  have := zero_of_squares (l := J) (f := u) (by grind [SameSign]) k
  have := outside k
  grind

/-- The inverse of M + εI lengthens a vector by at most 1/ε. -/
theorem Convex.correction (convex : p.Convex K) (distinct : J.Nodup) (r : Vec K) :
    ∃ f : K → Vec K, (∀ k, Bounded (f · k)) ∧ (∀ k, Bounded fun ε => p.M (f ε) k) ∧
      ∀ ε, 0 < ε → ZeroOutside J (f ε) ∧ ∀ k ∈ J, p.M (f ε) k + ε * f ε k = -ε * r k := by
  have solvable (ε : K) : ∃ f, 0 < ε → ZeroOutside J f ∧ ∀ k ∈ J, p.M f k + ε * f k = -ε * r k := by
    by_cases pos : 0 < ε
    · have ⟨f, h⟩ := (convex.definite distinct pos).solvable
        (fun k a u b v _ h => by have := M_linear (p := p) k a u b v h; have := h k; grind) fun k => -ε * r k
      exact ⟨f, fun _ => h⟩
    · exact ⟨r, fun h => absurd h pos⟩
  obtain ⟨f, hf⟩ := axiomOfChoice solvable
  have bounded k : Bounded (f · k) := .of_square (c := sum J fun k => r k * r k) fun ε pos => by
    have ⟨outside, solves⟩ := hf ε pos
    by_cases mem : k ∈ J
    · have monotone := convex.monotone distinct outside ε
      rw [sum_congr (f := fun k => f ε k * (p.M (f ε) k + ε * f ε k)) (g := fun k => -ε * (f ε k * r k))
        (fun k mem => by rw [solves k mem]; grind), sum_mul] at monotone
      have := sameSign_mul pos ((sum J fun k => f ε k * f ε k) + sum J fun k => f ε k * r k)
      have : (sum J fun k => f ε k * f ε k) + (sum J fun k => f ε k * r k) ≤ 0 := by grind [SameSign]
      have := squares_nonneg J fun k => f ε k + r k
      have : (sum J fun k => (f ε k + r k) * (f ε k + r k)) =
        (sum J fun k => f ε k * f ε k) + 2 * (sum J fun k => f ε k * r k) + sum J fun k => r k * r k := by termwise J
      have := le_sum (fun k _ => mul_self_nonneg (f ε k)) mem
      grind
    · have := squares_nonneg J r
      rw [outside k mem]
      grind
  refine ⟨f, bounded, fun k => ?_, hf⟩
  obtain ⟨C, h⟩ := Bounded.sum (l := J) (f := fun ε j => f ε j * p.M (unit j) k) fun j _ => (bounded j).mul (.const _)
  refine ⟨C, fun ε pos le => ?_⟩
  have expand := (M_linear (p := p) k).expand distinct (f ε)
  rw [(hf ε pos).1.restrict_eq] at expand
  simpa only [expand] using h ε pos le

/-- Terms that solve the vertex's system are those of its solution, but for the last. -/
theorem Convex.vertex_series (convex : p.Convex K) {z : Nat → Vec K} {n : Nat} (solves : ∀ k < p.size,
      lead (minus (fun t => if p.isUnknown released k then p.wTerm z t k else z t k) (p.target released k))
        (n + 3) = 0) :
    ∃ Z : K → Vec K, (∀ ε, 0 < ε → p.AtVertex released ε (Z ε)) ∧ (∀ k, Starts (Z · k) (z · k) (n + 2)) ∧
      ∀ k, Starts (fun ε => p.w ε (Z ε) k) (p.wTerm z · k) (n + 2) := by
  obtain ⟨f, bounded, imageBounded, hf⟩ :=
    convex.correction (J := p.zs.filter (p.isUnknown released)) (List.nodup_range.filter _) (z (n + 2))
  let Z (ε : K) : Vec K := fun k => 1 * partialSum z (n + 3) ε k + ε ^ (n + 1) * f ε k
  have hw ε (pos : 0 < ε) k : p.w ε (Z ε) k =
      ε⁻¹ * poly (p.wTerm z · k) ε (n + 3) + ε ^ (n + 1) * (ε * z (n + 2) k + (p.M (f ε) k + ε * f ε k)) := by
    have cut := w_partialSum (p := p) (z := z) pos (n + 1) k
    have := M_linear (p := p) k 1 (partialSum z (n + 3) ε) (ε ^ (n + 1)) (f ε) (w := Z ε) fun _ => rfl
    rw [Semiring.pow_succ ε (n + 1)] at cut
    simp only [w] at *
    grind
  refine ⟨Z, fun ε pos k lt => ?_, fun k => ?_, fun k => ?_⟩
  · have sum := poly_zero (lead_eq_zero.mp (solves k lt)) ε
    rw [poly_minus _ _ _ (n + 1)] at sum
    split <;> rename_i unknown <;> simp only [unknown, ↓reduceIte, Bool.false_eq_true] at sum
    · rw [hw ε pos, (hf ε pos).2 k (by grind)]
      grind
    · simp only [Z, partialSum, (hf ε pos).1 k (by grind)]
      grind
  · refine ⟨fun ε => z (n + 2) k + f ε k, (Bounded.const _).add (bounded k), fun ε pos => ?_⟩
    simp only [Z, partialSum]
    rw [poly, Semiring.pow_succ ε (n + 1)]
    grind
  · refine ⟨fun ε => p.wTerm z (n + 2) k + (ε * z (n + 2) k + (p.M (f ε) k + ε * f ε k)),
      (Bounded.const _).add ((Bounded.self.mul (.const _)).add ((imageBounded k).add (.mul .self (bounded k)))),
        fun ε pos => ?_⟩
    simp only [hw ε pos]
    rw [poly, Semiring.pow_succ ε (n + 1)]
    grind

/-- `reached` holds the constants and all that they move. A tie holds outside it, or where the powers are calm. -/
theorem Valid.tie (valid : p.Valid) (convex : p.Convex K) {reached : Nat → Bool} {moving : List Nat} {tie : Nat}
    (hMoving : moving = p.zs.filter fun k => p.isUnknown released k && reached k)
    (closed : ∀ k < p.size, reached k = false →
      p.constants (K := K) released k = 0 ∧ ∀ v : Vec K, p.M (restrict moving v) k = 0)
    (lt : tie < p.size) (pinned : (p.pin released tie).isSome) (atZero : tie < p.columns → p.pin released tie = some 0)
    (calm : reached tie = false ∨
      p.constants (K := K) released tie = 0 ∧ Calm (p.M (K := K)) moving tie moving.length (p.constants released))
    {ε : K} (pos : 0 < ε) {Z : Vec K} (vertex : p.AtVertex released ε Z) : p.mix (p.w ε Z) Z tie = 0 := by
  let resting := p.zs.filter fun k => p.isUnknown released k && !reached k
  have target k (lt : k < p.size) (h : p.isUnknown released k ↔ k < p.columns) : (p.target released k : K) = 0 := by
    cases pin : p.pin released k <;> simp_all [Problem.target, isUnknown] <;> omega
  have split k : p.M Z k = p.M (restrict moving Z) k + p.M (restrict resting Z) k +
      p.M (p.mix (p.target released) fun _ => 0) k := by
    have a := M_linear (p := p) k 1 (restrict moving Z) 1 (restrict resting Z) fun _ => rfl
    have b := M_linear (p := p) k 1 (fun k => 1 * restrict moving Z k + 1 * restrict resting Z k) 1
      (p.mix (p.target released) fun _ => 0) fun _ => rfl
    refine (valid.M_congr (fun j lt => ?_) k).trans (b.trans (by grind))
    have := vertex j lt
    have := target j lt
    simp only [restrict, mix, hMoving, resting, List.mem_filter, mem_zs]
    grind
  have equation k (lt : k < p.size) (unknown : p.isUnknown released k) :
      p.M (restrict moving Z) k + p.M (restrict resting Z) k + ε * Z k + p.constants released k = 0 := by
    have := vertex k lt
    have := split k
    have := target k lt
    have : p.mix (fun _ => (0 : K)) (p.target released) k = p.target released k := by grind [mix]
    grind [w, constants]
  have rests := convex.definite (J := resting) (List.nodup_range.filter _) pos (restrict resting Z)
    (by grind [ZeroOutside, restrict]) fun k mem => mul_eq_zero.mpr <| .inr <| by
      have ⟨lt, unknown, unreached⟩ : k < p.size ∧ p.isUnknown released k ∧ reached k = false := by grind
      have := equation k lt unknown
      have := (closed k lt unreached).1
      have := (closed k lt unreached).2 Z
      simp only [restrict, mem, ↓reduceIte]
      grind
  have still k : p.M (restrict resting Z) k = 0 := (M_linear k).zero rests
  have ⟨constant, image⟩ : p.constants (K := K) released tie = 0 ∧ p.M (restrict moving Z) tie = 0 := by
    obtain unreached | ⟨constant, calm⟩ := calm
    · exact ⟨(closed tie lt unreached).1, (closed tie lt unreached).2 Z⟩
    · refine ⟨constant, calm.solution M_linear (convex.definite (hMoving ▸ List.nodup_range.filter _) pos)
        fun k mem => ?_⟩
      have := equation k (by grind) (by grind)
      have := still k
      grind
  have := still tie
  by_cases column : tie < p.columns
  · have : Z tie = 0 := by simpa [isUnknown, Problem.target, atZero column, column] using vertex tie lt
    have := split tie
    simp only [mix, column, ↓reduceIte, w, constants] at *
    grind
  · have := equation tie lt (by simp [isUnknown, lt, column, pinned])
    have : ε * Z tie = 0 := by grind
    simp only [mix, column, ↓reduceIte]
    exact (mul_eq_zero.mp this).resolve_left (by grind)

end UsoExact.Problem
