/-!
The operations that run once for each non-zero. The kernel unfolds a bare recursor several
times faster than the library's definitions. The compiler cannot use a recursor, so each
`csimp` theorem gives it an equal function of the library.
-/
namespace UsoExact
variable {α β : Type}

noncomputable def plus (a b : Int) : Int :=
  a.rec (fun a => b.rec (fun b => .ofNat (Nat.add a b)) (difference a))
    fun a => b.rec (difference · a) fun b => .negSucc (Nat.add a b).succ
where difference (a b : Nat) : Int := (Nat.ble a b).rec (.ofNat (Nat.sub a b.succ)) (.negSucc (Nat.sub b a))

theorem plus.difference_eq (a b : Nat) : plus.difference a b = a - b - 1 := by
  unfold difference
  cases h : Nat.ble a b
  · have : ¬ a ≤ b := by simp [← Nat.ble_eq, h]
    show ((a - (b + 1) : Nat) : Int) = _
    omega
  · have := Nat.le_of_ble_eq_true h
    show Int.negSucc (b - a) = _
    omega

@[csimp] theorem plus_eq : plus = Int.add := by
  funext a b
  show _ = a + b
  cases a <;> cases b <;> simp only [plus, plus.difference_eq, Int.ofNat_eq_natCast, Nat.add_eq] <;> omega

noncomputable def times (a b : Int) : Int :=
  b.rec (fun b => a.rec (fun a => .ofNat (Nat.mul a b)) fun a => negative (Nat.mul a.succ b))
    fun b => a.rec (fun a => negative (Nat.mul a b.succ)) fun a => .ofNat (Nat.mul a.succ b.succ)
where negative (n : Nat) : Int := n.rec (.ofNat .zero) fun n _ => .negSucc n

@[csimp] theorem times_eq : times = Int.mul := by
  have (n : Nat) : times.negative n = Int.negOfNat n := by cases n <;> rfl
  funext a b
  cases a <;> cases b <;> simp only [times, this] <;> rfl

noncomputable def magnitude (a : Int) : Int := a.rec .ofNat fun a => .ofNat a.succ

@[inline] def compiledMagnitude (a : Int) : Int := a.natAbs

@[csimp] theorem magnitude_eq : magnitude = compiledMagnitude := by
  funext a
  cases a <;> rfl

noncomputable def fold (f : α → β → β) (last : β) (items : List α) : β :=
  items.rec last fun item _ rest => f item rest

@[inline] def compiledFold (f : α → β → β) (last : β) (items : List α) : β := items.foldr f last

@[csimp] theorem fold_eq : @fold = @compiledFold := by
  funext α β f last items
  induction items with
  | nil => rfl
  | cons item _ ih => exact congrArg (f item) ih

/-- The pairs whose key has the property. -/
noncomputable def select (p : Nat → Bool) (items : List (Nat × α)) : List (Nat × α) :=
  items.rec [] fun item _ rest => item.rec fun key _ => (p key).rec rest (item :: rest)

@[inline] def compiledSelect (p : Nat → Bool) (items : List (Nat × α)) : List (Nat × α) := items.filter (p ·.1)

@[csimp] theorem select_eq : @select = @compiledSelect := by
  funext α p items
  induction items with
  | nil => rfl
  | cons item rest ih =>
    show (p item.1).rec (select p rest) (item :: select p rest) = List.filter _ _
    rw [ih, List.filter_cons]
    cases p item.1 <;> rfl

@[specialize] def total (items : List α) (f : α → Int) : Int := fold (fun item => plus (f item)) (.ofNat .zero) items

/-- Σ value · weight place. The gains and the losses add up apart, since sums of naturals take no steps. -/
noncomputable def weigh (entries : List (Nat × Int)) (weight : Nat → Int) : Int := onto entries .zero .zero
where
  onto (entries : List (Nat × Int)) : (gains losses : Nat) → Int :=
    entries.rec (fun gains => plus.difference gains.succ) fun entry _ rest gains losses =>
      entry.rec fun place value => (weight place).rec
        (fun w => value.rec (fun v => rest (Nat.add gains (Nat.mul v w)) losses)
          fun v => rest gains (Nat.add losses (Nat.mul v.succ w)))
        fun w => value.rec (fun v => rest gains (Nat.add losses (Nat.mul v w.succ)))
          fun v => rest (Nat.add gains (Nat.mul v.succ w.succ)) losses

@[inline] def compiledWeigh (entries : List (Nat × Int)) (weight : Nat → Int) : Int :=
  total entries fun entry => times entry.2 (weight entry.1)

@[csimp] theorem weigh_eq : weigh = compiledWeigh := by
  funext entries weight
  suffices ∀ gains losses : Nat, weigh.onto weight entries gains losses = gains - losses + compiledWeigh entries weight by
    simpa [weigh] using this 0 0
  induction entries with
  | nil => exact fun gains losses => (plus.difference_eq gains.succ losses).trans (by show _ = _ + 0; omega)
  | cons entry entries ih =>
    intro gains losses
    obtain ⟨place, value⟩ := entry
    rw [show compiledWeigh (_ :: _) _ = plus (times value (weight place)) (compiledWeigh entries weight) from rfl,
      plus_eq, times_eq, Int.add_def, Int.mul_def]
    dsimp only [weigh.onto]
    cases weight place <;> cases value <;> refine (ih _ _).trans ?_ <;>
      simp only [Nat.add_eq, Nat.mul_eq, Int.ofNat_eq_natCast, Int.negSucc_eq] <;> grind

/-- The sum of the values' magnitudes. -/
noncomputable def taxicab (entries : List (Nat × Int)) : Int :=
  .ofNat <| entries.rec .zero fun entry _ rest =>
    entry.rec fun _ value => value.rec (Nat.add rest) fun v => Nat.add rest v.succ

@[inline] def compiledTaxicab (entries : List (Nat × Int)) : Int := total entries fun entry => magnitude entry.2

@[csimp] theorem taxicab_eq : taxicab = compiledTaxicab := by
  funext entries
  induction entries with
  | nil => rfl
  | cons entry entries ih =>
    rw [show compiledTaxicab (_ :: _) = plus (magnitude entry.2) (compiledTaxicab entries) from rfl, plus_eq, ← ih]
    obtain ⟨_, _ | _⟩ := entry <;> exact congrArg Int.ofNat (Nat.add_comm ..)

@[specialize] def each (items : List α) (f : α → β) : List β := fold (fun item => List.cons (f item)) [] items

noncomputable def every (items : List α) (p : α → Bool) : Bool :=
  items.rec true fun item _ rest => (p item).rec false rest

@[inline] def compiledEvery (items : List α) (p : α → Bool) : Bool := items.all p

@[csimp] theorem every_eq : @every = @compiledEvery := by
  funext α items p
  induction items with
  | nil => rfl
  | cons item rest ih =>
    show ((p item).rec false (every rest p) : Bool) = List.all _ _
    rw [ih, List.all_cons]
    cases p item <;> rfl

end UsoExact
