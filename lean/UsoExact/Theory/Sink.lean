import UsoExact.Theory.Vertex
/-! The series theorem: for small ε, the solution of the certificate's vertex is z(ε). -/
namespace UsoExact.Problem
open Classical
variable {K : Type} [OrderedField K] {p : Problem} {released : Released} {z : Nat → Vec K} {n : Nat}

/-- The conditions of the level `sink`, with `n + 2` trusted terms. -/
structure ShowsSink (p : Problem) (released : Released) (z : Nat → Vec K) (n : Nat) : Prop where
  leads : p.Leads z (n + 2)
  pinned : ∀ k < p.size, ∀ l ∈ p.pin released k, lead (minus (p.values z k) (ofRat l)) (n + 3) = 0
  free : ∀ k < p.size, p.pin released k = none → lead (p.multipliers z k) (n + 3) = 0
  sides : ∀ k < p.size, ∀ side, ∀ l ∈ (p.bounds k).side side,
    if released side k then lead (minus (p.values z k) (ofRat l)) (n + 2) ≠ 0 else p.pin released k = some l
  ties : ∀ k < p.size, (p.pin released k).isSome → (p.bounds k).lower ≠ (p.bounds k).upper →
    lead (p.multipliers z k) (n + 2) = 0 → ∀ ε : K, 0 < ε → ∀ Z, p.AtVertex released ε Z → p.mix (p.w ε Z) Z k = 0

theorem AtVertex.entry {ε : K} {Z : Vec K} (h : p.AtVertex released ε Z) {k : Nat} (lt : k < p.size) :
    (∀ l ∈ p.pin released k, p.mix Z (p.w ε Z) k = ofRat l) ∧ (p.pin released k = none → p.mix (p.w ε Z) Z k = 0) := by
  have h := h k lt
  cases pin : p.pin released k <;> by_cases column : k < p.columns <;>
    simpa [isUnknown, target, mix, pin, column, lt] using h

theorem ShowsSink.solves_system (h : p.ShowsSink released z n) {k : Nat} (lt : k < p.size) :
    lead (minus (fun t => if p.isUnknown released k then p.wTerm z t k else z t k) (p.target released k))
        (n + 3) = 0 := by
  have minus_zero (f : Nat → K) : minus f 0 = f := by funext t; grind [minus]
  have pinned := h.pinned k lt
  have free := h.free k lt
  unfold values at pinned
  unfold multipliers at free
  cases pin : p.pin released k <;> by_cases column : k < p.columns <;> simp_all [isUnknown, target, mix, -Nat.not_lt]

theorem ShowsSink.series (h : p.ShowsSink released z n) (convex : p.Convex K) :
    ∃ Z : K → Vec K, (∀ k, Starts (Z · k) (z · k) (n + 2)) ∧ Small fun ε => p.Solves ε (Z ε) ∧
      ∀ k < p.size, ∀ side, ∀ l ∈ (p.bounds k).side side, released side k ↔ p.mix (Z ε) (p.w ε (Z ε)) k ≠ ofRat l := by
  obtain ⟨Z, vertex, zStarts, wStarts⟩ := convex.vertex_series fun k => h.solves_system
  have active k (lt : k < p.size) side l (mem : l ∈ (p.bounds k).side side) :
      released side k ↔ lead (minus (p.values z k) (ofRat l)) (n + 2) ≠ 0 := by
    have sides := h.sides k lt side l mem
    have pinned := h.pinned k lt l
    rw [lead_succ] at pinned
    grind
  have entry k (lt : k < p.size) := (h.leads k lt).small
    (V := fun ε => p.mix (Z ε) (p.w ε (Z ε)) k) (W := fun ε => p.mix (p.w ε (Z ε)) (Z ε) k)
    (by unfold values; by_cases column : k < p.columns <;> simp [mix, column, zStarts, wStarts])
    (by unfold multipliers; by_cases column : k < p.columns <;> simp [mix, column, zStarts, wStarts])
    (fun side l mem zero ε pos => ((vertex ε pos).entry lt).1 l (by have := h.sides k lt side l mem; grind))
    fun zero => by
      cases pin : p.pin released k with
      | none => exact .inl fun ε pos => ((vertex ε pos).entry lt).2 pin
      | some l =>
        by_cases fixed : (p.bounds k).lower = (p.bounds k).upper
        · have mem : l ∈ (p.bounds k).lower := by
            obtain ⟨side, _, eq⟩ := List.exists_of_findSome?_eq_some pin
            cases side <;> grind [Bounds.side]
          have pinned := h.pinned k lt l pin
          rw [lead_succ] at pinned
          exact .inr ⟨l, mem, fixed ▸ mem, by grind⟩
        · exact .inl fun ε pos => h.ties k lt (by simp [pin]) fixed zero ε pos _ (vertex ε pos)
  refine ⟨Z, zStarts, (Small.below entry).mono fun ε _ entry => ⟨fun k lt => (entry k lt).1, fun k lt side l mem => ?_⟩⟩
  have := (entry k lt).2 side l mem
  have := active k lt side l mem
  grind [SameSign]

end UsoExact.Problem
