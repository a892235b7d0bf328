// A baseline only: the departure-time recursion for single machines in series, written plainly.
#include <algorithm>

#include "batches.h"

class Recursion {
 public:
  Recursion(const Line& line, unsigned long seed) : random(seed) {
    if (line.pallets || line.repairers || line.stations[0].productFactors.size() > 2 || !line.loops.empty() ||
        !line.resources.empty() || !line.shifts.empty())
      refuse();
    for (const Station& s : line.stations) {
      const bool isLast = &s == &line.stations.back();
      const Link& link = s.links[0];
      if (s.links.size() > 1 || link.to != (isLast ? -1 : int(stages.size()) + 1) || link.lot > 1 || link.transit ||
          s.machineFactors != std::vector<double>{1} || !s.manual.empty() ||
          s.productFactors[1] != 1 || s.batch > 1 || s.arrivals || s.orders || s.rework || s.scrap ||
          s.stops.size() > 1 || (!s.stops.empty() && s.stops[0].everyParts))
        refuse();
      const Stop failure = s.stops.empty() ? Stop{INFINITY, 0, {}} : s.stops[0];
      const int room = stages.empty() ? 1 : line.stations[stages.size() - 1].links[0].buffer + 1;
      stages.push_back({s.time, failure, exponential(random, failure.mtbf), std::vector<double>(room)});
    }
  }

  Batch advance(long parts) {
    const double before = stages.back().lastDeparture;
    for (long part = 0; part < parts; part++) {
      double clock = 0;
      for (size_t i = 0; i < stages.size(); i++) {
        Stage& stage = stages[i];
        clock = std::max(clock, stage.lastDeparture) + timeWithRepairs(stage);
        if (i + 1 < stages.size()) clock = std::max(clock, stages[i + 1].departures[stages[i + 1].oldest]);
        stage.lastDeparture = stage.departures[stage.oldest] = clock;
        if (++stage.oldest == stage.departures.size()) stage.oldest = 0;
      }
    }
    return {stages.back().lastDeparture - before, 0};
  }

 private:
  struct Stage {
    Time time;
    Stop failure;
    double untilFailure;
    // A ring with one departure for each place in front and one for the machine. The oldest frees the next place.
    std::vector<double> departures;
    size_t oldest = 0;
    double lastDeparture = 0;
  };

  static void refuse() {
    throw std::invalid_argument("the recursion models only single machines in series, with one kind of failure each");
  }

  double timeWithRepairs(Stage& stage) {
    double time = stage.time.draw(random);
    for (stage.untilFailure -= time; stage.untilFailure < 0;) {
      time += stage.failure.length.draw(random);
      stage.untilFailure += exponential(random, stage.failure.mtbf);
    }
    return time;
  }

  Random random;
  std::vector<Stage> stages;
};

int main(int argc, char** argv) { return runBatches<Recursion>(argc, argv); }
