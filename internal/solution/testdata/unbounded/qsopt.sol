status = UNBOUNDED
