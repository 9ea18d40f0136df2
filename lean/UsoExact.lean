import UsoExact.Soundness.Answer
namespace UsoExact

/-- What the checker accepts is true in every ordered field. -/
theorem sound (m : Model) (a : Answer) (witness : Witness) (accepted : check m a witness = true)
    (K : Type) [OrderedField K] : m.Has K a :=
  has_of_no_failure (Option.isNone_iff_eq_none.mp accepted) K

/-- info: 'UsoExact.sound' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms sound

end UsoExact
