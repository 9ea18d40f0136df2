package simplex

import "github.com/uso-exact/uso/internal/guide"

func variant(p *guide.Problem, obj *float64, feasible *bool) *guide.Problem { return p }
