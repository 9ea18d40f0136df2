This problem is unbounded
