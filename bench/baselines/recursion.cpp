// A baseline only: the departure-time recursion for equal exponential stations, written plainly.
// Usage: recursion STATIONS BUFFER PARTS BATCHES. Prints seconds, throughput and its 95% half width.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

int main(int, char** argv) {
  const int stations = std::atoi(argv[1]), slots = std::atoi(argv[2]) + 1, batches = std::atoi(argv[4]);
  const long batchParts = std::atol(argv[3]) / batches;
  std::mt19937_64 random(1);
  std::exponential_distribution<double> processing(1);
  // recent[i * slots + k % slots] is when part k left station i. The row after the last station stays at 0.
  std::vector<double> last(stations), recent((stations + 1) * slots);

  const auto started = std::chrono::steady_clock::now();
  double sum = 0, squares = 0;
  int slot = 0;
  for (int batch = -1; batch < batches; batch++) {
    const double before = last.back();
    for (long part = 0; part < batchParts; part++) {
      double arrival = 0;
      for (int i = 0; i < stations; i++) {
        const double finish = std::max(arrival, last[i]) + processing(random);
        arrival = last[i] = recent[i * slots + slot] = std::max(finish, recent[(i + 1) * slots + slot]);
      }
      if (++slot == slots) slot = 0;
    }
    if (batch < 0) continue;  // The warm-up.
    const double cycle = (last.back() - before) / batchParts;
    sum += cycle;
    squares += cycle * cycle;
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - started;
  const double cycle = sum / batches, variance = (squares - sum * cycle) / (batches - 1);
  std::printf("%g %.9g %g\n", seconds.count(), 1 / cycle, 1.96 * std::sqrt(variance / batches) / (cycle * cycle));
}
