// Usage: native_tests [--list | NAME]
#include "harness.hpp"

#include <iostream>
#include <map>
#include <sstream>
#include <stdexcept>

namespace fmm::test {
namespace {

std::map<std::string, std::function<void()>>& tests() {
  static std::map<std::string, std::function<void()>> all;
  return all;
}

int run(const std::string& choice) {
  int passed = 0, failed = 0;
  for (const auto& [name, body] : tests()) {
    if (choice == "--list") std::cout << name << '\n';
    if (!choice.empty() && choice != name) continue;
    try {
      body();
      ++passed;
    } catch (const std::exception& error) {
      std::cerr << "FAIL " << name << ": " << error.what() << '\n';
      ++failed;
    }
  }
  if (choice == "--list") return 0;
  std::cout << passed << " passed, " << failed << " failed\n";
  return failed == 0 && passed > 0 ? 0 : 1;
}

}  // namespace

Test::Test(const std::string& name, std::function<void()> body) { tests()[name] = std::move(body); }

void expect(bool holds, const std::string& what) {
  if (!holds) throw std::runtime_error(what);
}

void expectAtMost(double value, double limit, const std::string& what) {
  if (value <= limit) return;
  std::ostringstream message;
  message << what << " is " << value << ", over " << limit;
  throw std::runtime_error(message.str());
}

}  // namespace fmm::test

int main(int count, char** arguments) { return fmm::test::run(count > 1 ? arguments[1] : ""); }
