// Draws the times that times.js describes.
#pragma once
#include <cmath>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

using Random = std::mt19937_64;

// In (0, 1], so that it has a logarithm.
inline double uniform(Random& random) { return ((random() >> 11) + 1) * 0x1p-53; }
inline double exponential(Random& random, double mean) { return -mean * std::log(uniform(random)); }

class Time {
 public:
  Time() = default;
  Time(const std::string& name, std::vector<double> parameters) : kind(kindOf(name)) {
    parameters.resize(3);
    a = parameters[0], b = parameters[1], c = parameters[2];
    if (kind == Gamma) gamma = std::gamma_distribution<double>(a, b);
  }

  double draw(Random& random) {
    switch (kind) {
      case Constant: return a;
      case Exponential: return exponential(random, a);
      case Hyperexponential: return exponential(random, uniform(random) <= a ? b : c);
      case MixedErlang: {
        double product = 1;
        for (int phases = int(a) - (b > 0 && uniform(random) <= b); phases > 0; phases--) product *= uniform(random);
        return -c * std::log(product);
      }
      case Lognormal: return std::exp(a + b * normal(random));
      case Gamma: return gamma(random);
      case Weibull: return b * std::pow(exponential(random, 1), 1 / a);
      case Normal:
        for (;;)
          if (const double time = a + b * normal(random); time > 0) return time;
      case Uniform: return a + (b - a) * uniform(random);
      case Triangular: {
        const double at = (c - a) * uniform(random);
        return at < b - a ? a + std::sqrt(at * (b - a)) : c - std::sqrt((c - a - at) * (c - b));
      }
    }
    throw std::logic_error("no such kind of time");
  }

 private:
  enum Kind {
    Constant, Exponential, Hyperexponential, MixedErlang, Lognormal, Gamma, Weibull, Normal, Uniform, Triangular
  };

  static Kind kindOf(const std::string& name) {
    static const char* const names[] = {"constant", "exponential", "hyperexponential", "mixed-erlang", "lognormal",
                                        "gamma",    "weibull",     "normal",           "uniform",      "triangular"};
    for (int kind = Constant; kind <= Triangular; kind++)
      if (name == names[kind]) return Kind(kind);
    throw std::invalid_argument("no sampler for " + name);
  }

  Kind kind = Constant;
  double a = 0, b = 0, c = 0;
  std::normal_distribution<double> normal;
  std::gamma_distribution<double> gamma;
};
