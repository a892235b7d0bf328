// A baseline only: single machines in series as a fluid, written plainly.
#include <algorithm>

#include "batches.h"

class Flow {
 public:
  Flow(const Line& line, unsigned long seed) : random(seed) {
    if (line.pallets || line.repairers || !line.loops.empty() || !line.resources.empty() || !line.shifts.empty()) refuse();
    for (Station s : line.stations) {
      const bool isLast = stages.size() + 1 == line.stations.size();
      const Link& link = s.links[0];
      if (s.links.size() > 1 || link.to != (isLast ? -1 : int(stages.size()) + 1) || link.transit || s.batch > 1 ||
          s.rework || s.machineFactors != std::vector<double>{1})
        refuse();
      Stage stage{1 / s.time.draw(random), 1 - s.scrap, link.buffer + 1.0, s.stops};
      for (const Stop& stop : s.stops) {
        if (stop.everyParts) refuse();
        stage.untilFailure.push_back(exponential(random, stop.mtbf * stage.rate));
      }
      stages.push_back(stage);
    }
  }

  Batch advance(long parts) {
    double duration = 0;
    for (double left = parts; left > SLACK;) {
      settleSpeeds();
      const double output = stages.back().speed * stages.back().kept;
      const double step = std::min(output > 0 ? left / output : INFINITY, untilNextEvent());
      pass(step);
      duration += step;
      left -= step * output;
    }
    return {duration, 0};
  }

 private:
  static constexpr double SLACK = 1e-6;

  struct Stage {
    double rate, kept, room;
    std::vector<Stop> stops;
    // In parts.
    std::vector<double> untilFailure = {};
    double repairLeft = 0, speed = 0, level = 0;
  };

  static void refuse() { throw std::invalid_argument("the flow models only single machines in series, with scrap and failures"); }

  double rise(size_t i) const { return stages[i].speed * stages[i].kept - stages[i + 1].speed; }

  void settleSpeeds() {
    for (Stage& stage : stages) stage.speed = stage.repairLeft > 0 ? 0 : stage.rate;
    for (size_t i = 1; i < stages.size(); i++)
      if (stages[i - 1].level <= SLACK) stages[i].speed = std::min(stages[i].speed, stages[i - 1].speed * stages[i - 1].kept);
    for (size_t i = stages.size() - 1; i-- > 0;)
      if (stages[i].level >= stages[i].room - SLACK) stages[i].speed = std::min(stages[i].speed, stages[i + 1].speed / stages[i].kept);
  }

  double untilNextEvent() const {
    double step = INFINITY;
    for (size_t i = 0; i < stages.size(); i++) {
      const Stage& stage = stages[i];
      if (stage.repairLeft > 0) step = std::min(step, stage.repairLeft);
      if (stage.speed > 0)
        for (const double left : stage.untilFailure) step = std::min(step, left / stage.speed);
      if (i + 1 == stages.size()) continue;
      if (rise(i) > SLACK) step = std::min(step, (stage.room - stage.level) / rise(i));
      if (rise(i) < -SLACK) step = std::min(step, stage.level / -rise(i));
    }
    return step;
  }

  void pass(double step) {
    for (size_t i = 0; i < stages.size(); i++) {
      Stage& stage = stages[i];
      if (i + 1 < stages.size()) stage.level += step * rise(i);
      stage.repairLeft = stage.repairLeft - step > SLACK ? stage.repairLeft - step : 0;
      for (size_t cause = 0; cause < stage.stops.size(); cause++) {
        if ((stage.untilFailure[cause] -= step * stage.speed) > SLACK) continue;
        stage.repairLeft += stage.stops[cause].length.draw(random);
        stage.untilFailure[cause] = exponential(random, stage.stops[cause].mtbf * stage.rate);
      }
    }
  }

  Random random;
  std::vector<Stage> stages;
};

int main(int argc, char** argv) { return runBatches<Flow>(argc, argv); }
