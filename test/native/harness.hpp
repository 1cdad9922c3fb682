// A small test runner. A test is a named function that throws to fail.
#pragma once

#include <functional>
#include <string>

namespace fmm::test {

/// Defining one at namespace scope adds the test.
struct Test {
  Test(const std::string& name, std::function<void()> body);
};

void expect(bool holds, const std::string& what);
void expectAtMost(double value, double limit, const std::string& what);

}  // namespace fmm::test
