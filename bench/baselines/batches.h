// The command line of the C++ baselines: PROGRAM BATCHES BATCH_PARTS SEED, with the line on standard input.
// One more batch in front is the warm-up, and is neither timed nor printed. The output is JSON.
#pragma once
#include <chrono>
#include <cstdio>
#include <iostream>
#include <stdexcept>
#include <string>
#include <vector>

#include "line.h"

struct Batch {
  double duration;
  // The integral of WIP over the batch, or 0 from a simulator that does not follow it.
  double partTime;
};

template <class Simulator>
int runBatches(int argc, char** argv) try {
  Line line;
  if (argc != 4 || !(std::cin >> line)) throw std::invalid_argument("expected BATCHES BATCH_PARTS SEED and a line");
  std::vector<Batch> batches(std::stoul(argv[1]));
  const long parts = std::stol(argv[2]);
  Simulator simulator(line, std::stoul(argv[3]));
  simulator.advance(parts);

  const auto started = std::chrono::steady_clock::now();
  for (Batch& batch : batches) batch = simulator.advance(parts);
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - started;

  std::printf("{\"seconds\":%g,\"batches\":[", seconds.count());
  for (size_t i = 0; i < batches.size(); i++)
    std::printf("%s{\"duration\":%.12g,\"partTime\":%.12g}", i ? "," : "", batches[i].duration, batches[i].partTime);
  std::puts("]}");
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
