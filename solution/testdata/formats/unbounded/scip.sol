solution status: unbounded
objective value:                            -infinity
rice                                        +infinity 	(obj:-1)
