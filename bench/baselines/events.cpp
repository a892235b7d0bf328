// A baseline, and a check on the reference values: the rules of docs/lines.md on a binary heap of events.
// A part is just its product's number. Those above 0 come from the first station, and so hold a pallet.
#include <algorithm>
#include <climits>
#include <deque>
#include <queue>

#include "batches.h"

class EventList {
 public:
  EventList(const Line& line, unsigned long seed)
      : random(seed),
        sequence(line.sequence),
        mix(line.shares.begin(), line.shares.end()),
        freePallets(line.pallets ? line.pallets : INT_MAX),
        freeRepairers(line.repairers ? line.repairers : INT_MAX),
        nodes(line.stations.begin(), line.stations.end()) {
    for (Node& node : nodes) {
      for (const double factor : node.machineFactors) addMachine(node, factor);
      if (node.next < 0) continue;
      node.to = &nodes[node.next];
      node.to->inputs.push_back(&node);
      node.room = node.buffer + node.to->machineFactors.size() * node.to->batch;
    }
    for (Node& node : nodes) wake(node);
    settle();
  }

  Batch advance(long parts) {
    const double before = now;
    double partTime = 0;
    for (target += parts; goodParts < target;) {
      if (events.empty()) throw std::runtime_error("the line has locked up");
      const Event event = events.top();
      events.pop();
      partTime += wip * (event.time - now);
      now = event.time;
      handle(event.kind, *event.machine);
      settle();
    }
    return {now - before, partTime};
  }

 private:
  struct Node;

  struct Machine {
    Node* node;
    double factor;
    // Working time until each stop, which is infinite for a counted one.
    std::vector<double> untilFailure = {};
    std::vector<int> load = {};
    size_t unloaded = 0;
    long loads = 0;
    int product = 0, failure = 0;
    double workLeft = 0;
  };

  struct Node : Station {
    Node(const Station& station) : Station(station) {}
    Node* to = nullptr;
    std::vector<Node*> inputs;
    std::queue<Machine*> idle, blocked;
    // Parts on their way to the next station. Transit is a fixed time, so those that have arrived are in front.
    std::queue<int> sent;
    int arrived = 0, room = INT_MAX;
    bool isAwake = false;
  };

  enum Kind { PassEnds, Fails, Repaired, TransitEnds, Arrival };

  struct Event {
    double time;
    Machine* machine;
    Kind kind;
    bool operator<(const Event& other) const { return time > other.time; }
  };

  void addMachine(Node& node, double factor) {
    Machine& machine = machines.emplace_back(Machine{&node, factor});
    for (const Stop& stop : node.stops)
      machine.untilFailure.push_back(stop.mtbf ? exponential(random, stop.mtbf) : INFINITY);
    if (node.arrivals) schedule(node.time.draw(random), Arrival, machine);
    else node.idle.push(&machine);
  }

  void schedule(double delay, Kind kind, Machine& machine) { events.push({now + delay, &machine, kind}); }
  bool happens(double chance) { return chance > 0 && uniform(random) <= chance; }
  bool isFirst(const Node& node) const { return &node == &nodes[0]; }

  void handle(Kind kind, Machine& machine) {
    switch (kind) {
      case PassEnds: return endPass(machine);
      case Fails: return fail(machine);
      case Repaired: return endRepair(machine);
      case TransitEnds: return deliver(*machine.node);
      case Arrival: return admit(machine);
    }
  }

  // Marks a station at which a part may now be able to leave or start.
  void wake(Node& node) {
    if (node.isAwake) return;
    node.isAwake = true;
    awake.push_back(&node);
  }

  void settle() {
    while (!awake.empty()) {
      Node& node = *awake.back();
      awake.pop_back();
      node.isAwake = false;
      while (!node.blocked.empty() && node.room > 0) unload(node);
      while (canStart(node)) start(node);
    }
  }

  bool canStart(const Node& node) const {
    if (node.idle.empty() || (isFirst(node) && freePallets < node.batch)) return false;
    for (const Node* input : node.inputs)
      if (input->arrived < node.batch) return false;
    return true;
  }

  int takePart(Node& node) {
    wip += 1 - int(node.inputs.size());
    if (isFirst(node)) {
      freePallets--;
      if (sequence.empty()) return 1 + mix(random);
      if (inSequence == sequence.size()) inSequence = 0;
      return sequence[inSequence++];
    }
    int joined = 0;
    for (Node* input : node.inputs) {
      joined = std::max(joined, input->sent.front());
      input->sent.pop();
      input->arrived--;
    }
    return joined;
  }

  void start(Node& node) {
    Machine& machine = *node.idle.front();
    node.idle.pop();
    machine.load.clear();
    machine.unloaded = 0;
    for (int i = 0; i < node.batch; i++) machine.load.push_back(takePart(node));

    double preparing = 0;
    if (machine.loads > 0) {
      if (machine.product != machine.load[0]) preparing += node.setup;
      for (Stop& stop : node.stops)
        if (stop.everyParts && machine.loads % stop.everyParts == 0) preparing += stop.length.draw(random);
    }
    machine.loads++;
    machine.product = machine.load[0];
    startPass(machine, preparing);
  }

  void startPass(Machine& machine, double delay) {
    Node& node = *machine.node;
    machine.workLeft = node.time.draw(random) * machine.factor * node.productFactors[machine.product];
    work(machine, delay);
  }

  // Failure clocks run only during work, so what comes first is known now and no event is ever cancelled.
  void work(Machine& machine, double delay) {
    double span = machine.workLeft;
    Kind ending = PassEnds;
    for (size_t stop = 0; stop < machine.untilFailure.size(); stop++) {
      if (machine.untilFailure[stop] >= span) continue;
      span = machine.untilFailure[stop];
      ending = Fails;
      machine.failure = stop;
    }
    machine.workLeft -= span;
    for (double& left : machine.untilFailure) left -= span;
    schedule(delay + span, ending, machine);
  }

  void fail(Machine& machine) {
    if (freeRepairers > 0) startRepair(machine);
    else broken.push(&machine);
  }

  void startRepair(Machine& machine) {
    Stop& stop = machine.node->stops[machine.failure];
    freeRepairers--;
    machine.untilFailure[machine.failure] = exponential(random, stop.mtbf);
    schedule(stop.length.draw(random), Repaired, machine);
  }

  void endRepair(Machine& machine) {
    freeRepairers++;
    work(machine, 0);
    if (broken.empty()) return;
    startRepair(*broken.front());
    broken.pop();
  }

  void endPass(Machine& machine) {
    Node& node = *machine.node;
    if (happens(node.rework)) return startPass(machine, 0);
    size_t good = 0;
    for (const int part : machine.load) {
      if (happens(node.scrap)) leaveLine(node, part);
      else machine.load[good++] = part;
    }
    machine.load.resize(good);
    (good ? node.blocked : node.idle).push(&machine);
    wake(node);
  }

  void unload(Node& node) {
    Machine& machine = *node.blocked.front();
    passOn(machine, machine.load[machine.unloaded++]);
    if (machine.unloaded < machine.load.size()) return;
    node.blocked.pop();
    node.idle.push(&machine);
  }

  void admit(Machine& source) {
    Node& node = *source.node;
    schedule(node.time.draw(random), Arrival, source);
    if (node.room == 0 || (isFirst(node) && freePallets == 0)) return;
    const int part = takePart(node);
    if (happens(node.scrap)) leaveLine(node, part);
    else passOn(source, part);
  }

  void passOn(Machine& machine, int part) {
    Node& node = *machine.node;
    if (!node.to) {
      goodParts++;
      return leaveLine(node, part);
    }
    freeRoomBefore(node);
    node.room--;
    node.sent.push(part);
    if (node.transit > 0) schedule(node.transit, TransitEnds, machine);
    else deliver(node);
  }

  void deliver(Node& from) {
    from.arrived++;
    if (!from.to->idle.empty()) wake(*from.to);
  }

  void leaveLine(Node& node, int part) {
    freeRoomBefore(node);
    wip--;
    if (part > 0 && ++freePallets == nodes[0].batch) wake(nodes[0]);
  }

  void freeRoomBefore(Node& node) {
    for (Node* input : node.inputs) {
      input->room++;
      if (!input->blocked.empty()) wake(*input);
    }
  }

  Random random;
  std::vector<int> sequence;
  std::discrete_distribution<int> mix;
  int freePallets, freeRepairers;
  std::vector<Node> nodes;
  // A deque, since events point into it while it grows.
  std::deque<Machine> machines;
  std::priority_queue<Event> events;
  std::queue<Machine*> broken;
  std::vector<Node*> awake;
  size_t inSequence = 0;
  long goodParts = 0, target = 0, wip = 0;
  double now = 0;
};

int main(int argc, char** argv) { return runBatches<EventList>(argc, argv); }
