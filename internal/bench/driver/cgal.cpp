// Solves one convex quadratic program with CGAL: cgal INPUT OUTPUT [unfiltered].
//
// INPUT holds integers only, separated by white space:
//
//   n m wide                        wide is 1 if a number does not fit a double
//   m times:  relation rhs          relation is -1 for <=, 0 for = and 1 for >=
//   n times:  cost hasLower lower hasUpper upper
//             count, then count times: row value    the column of A
//             count, then count times: index value  the row of Q, up to the diagonal
//
// OUTPUT gets "infeasible", "unbounded", or "optimal" and the minimum of
// cost'x + x'Qx/2 as a fraction.

#include <CGAL/Gmpq.h>
#include <CGAL/Gmpz.h>
#include <CGAL/Gmpzf.h>
#include <CGAL/QP_functions.h>
#include <CGAL/QP_models.h>

#include <cstdlib>
#include <fstream>
#include <vector>

// CGAL reads its input densely. Plain arrays serve it faster than its own model class.
template <class Number>
using Matrix = std::vector<std::vector<Number>>;

template <class Number>
void readSparse(std::istream& in, std::vector<Number>& dense, int length) {
  dense.assign(length, Number(0));
  int count = 0, index = 0;
  for (in >> count; count > 0 && in >> index; count--) in >> dense.at(index);
}

template <class Number>
std::vector<const Number*> pointers(const Matrix<Number>& matrix) {
  std::vector<const Number*> result;
  for (const auto& line : matrix) result.push_back(line.data());
  return result;
}

CGAL::Gmpq fraction(const CGAL::Gmpz& x) { return x; }

CGAL::Gmpq fraction(const CGAL::Gmpzf& x) {
  CGAL::Gmpz mantissa(x.man()), power = CGAL::Gmpz(1) << std::abs(x.exp());
  return x.exp() < 0 ? CGAL::Gmpq(mantissa, power) : CGAL::Gmpq(mantissa * power);
}

template <class Number, class Exact>
int solve(std::istream& in, std::ostream& out, int n, int m) {
  std::vector<CGAL::Comparison_result> relation(m);
  std::vector<Number> rhs(m), cost(n), lower(n), upper(n);
  std::vector<int> hasLower(n), hasUpper(n);
  Matrix<Number> a(n), q(n);
  for (int i = 0, sign = 0; i < m && in >> sign >> rhs[i]; i++) {
    relation[i] = CGAL::Comparison_result(sign);
  }
  bool nonnegative = true;
  for (int j = 0; j < n; j++) {
    in >> cost[j] >> hasLower[j] >> lower[j] >> hasUpper[j] >> upper[j];
    readSparse(in, a[j], m);
    readSparse(in, q[j], j + 1);
    nonnegative = nonnegative && hasLower[j] && lower[j] == 0 && !hasUpper[j];
  }
  if (!in) return 2;

  auto columns = pointers(a), curvature = pointers(q);
  auto program = CGAL::make_quadratic_program_from_iterators(
      n, m, columns.data(), rhs.data(), relation.data(), hasLower.data(), lower.data(),
      hasUpper.data(), upper.data(), curvature.data(), cost.data());
  auto solution = nonnegative ? CGAL::solve_nonnegative_quadratic_program(program, Exact())
                              : CGAL::solve_quadratic_program(program, Exact());
  if (solution.is_optimal()) {
    out << "optimal " << fraction(solution.objective_value_numerator()) /
                             fraction(solution.objective_value_denominator()) << '\n';
  } else {
    out << (solution.is_infeasible() ? "infeasible\n" : "unbounded\n");
  }
  return out.flush() ? 0 : 2;
}

int main(int argc, char** argv) {
  if (argc < 3) return 2;
  std::ifstream in(argv[1]);
  std::ofstream out(argv[2]);
  int n = 0, m = 0, wide = 0;
  in >> n >> m >> wide;
  // Input in doubles lets CGAL filter its pricing in floating point.
  if (!wide && argc == 3) return solve<double, CGAL::Gmpzf>(in, out, n, m);
  return solve<CGAL::Gmpz, CGAL::Gmpz>(in, out, n, m);
}
