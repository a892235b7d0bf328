// A baseline, and a check on the reference values: the rules of docs/lines.md and docs/networks.md on a binary heap of events.
#include <algorithm>
#include <climits>
#include <deque>
#include <queue>

#include "batches.h"

class EventList {
 public:
  EventList(const Line& given, unsigned long seed)
      : line(given),
        random(seed),
        mix(line.shares.begin(), line.shares.end()),
        freeRepairers(line.repairers ? line.repairers : INT_MAX),
        nodes(line.stations.begin(), line.stations.end()),
        crews(line.resources.begin(), line.resources.end()) {
    if (line.pallets) line.loops.push_back({0, -1, line.pallets, 0, 0});
    for (const Loop& loop : line.loops) addLoop(loop);
    for (Node& node : nodes) {
      for (const double factor : node.machineFactors) addMachine(node, factor);
      for (const Link& link : node.links) addWay(node, link);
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
      handle(event);
      settle();
    }
    return {now - before, partTime};
  }

 private:
  struct Node;
  struct Way;

  struct Part {
    // Product 0 is a part of another branch. A bit of `carriers` is a loop, and one of `ways` a link still to be taken.
    int product = 0;
    unsigned carriers = 0, ways = 0;
    double finished = 0, arrives = 0;
  };

  struct Machine {
    Node* node;
    double factor;
    // Working time until each stop, which is infinite for a counted one.
    std::vector<double> untilFailure = {};
    std::vector<Part> load = {};
    size_t unloaded = 0;
    long loads = 0;
    int product = 0, failure = 0;
    double workLeft = 0, preparing = 0, asked = 0;
  };

  // One set of seats, and the parts that hold one and have not been started.
  struct Dock {
    Node* node;
    int freeSeats;
    std::vector<Way*> ways = {};
    std::deque<Part> seated = {};
  };

  struct Way : Link {
    Node* from;
    unsigned bit;
    Dock* dock = nullptr;
    std::deque<Part> placed = {};
    int gathered = 0;
    bool hasRoom() const { return !dock || dock->freeSeats > 0 || int(placed.size()) < buffer; }
  };

  struct Carriers : Loop {
    unsigned bit;
    int waiting, empty;
  };

  struct Node : Station {
    Node(const Station& station) : Station(station) {}
    std::vector<Way*> ways;
    std::vector<Dock*> docks;
    std::vector<Carriers*> starts, ends;
    std::queue<Machine*> idle;
    std::vector<Machine*> blocked;
    size_t turn = 0;
    bool isAwake = false;
  };

  struct Crew {
    Crew(const Resource& resource) : walk(resource.walk), idle(resource.count, nullptr) {}
    double walk;
    // Where each idle one last worked, the longest idle first.
    std::vector<Node*> idle;
    std::vector<Machine*> asking;
  };

  enum Kind { PassEnds, Fails, Repaired, ManualEnds, TransitEnds, CarrierReturns, Arrival, Order };

  struct Event {
    double time;
    void* subject;
    Kind kind;
    bool operator<(const Event& other) const { return time > other.time; }
  };

  void addLoop(const Loop& loop) {
    Carriers& added = loops.emplace_back(Carriers{loop, 1u << loops.size(), loop.count, loop.count});
    nodes[loop.from].starts.push_back(&added);
    if (loop.to >= 0) nodes[loop.to].ends.push_back(&added);
  }

  void addMachine(Node& node, double factor) {
    Machine& machine = machines.emplace_back(Machine{&node, factor});
    for (const Stop& stop : node.stops)
      machine.untilFailure.push_back(stop.mtbf ? exponential(random, stop.mtbf) : INFINITY);
    if (node.arrivals || node.orders) scheduleWork(node.time.draw(random), node.orders ? Order : Arrival, machine);
    else node.idle.push(&machine);
  }

  void addWay(Node& from, const Link& link) {
    Way& way = ways.emplace_back(Way{link, &from, 1u << from.ways.size()});
    from.ways.push_back(&way);
    if (link.to < 0) return;
    Node& to = nodes[link.to];
    if (to.docks.empty() || !to.takesAny)
      to.docks.push_back(&docks.emplace_back(Dock{&to, to.orders ? 0 : int(to.machineFactors.size()) * to.batch}));
    way.dock = to.docks.back();
    way.dock->ways.push_back(&way);
  }

  void schedule(double delay, Kind kind, void* subject) { events.push({now + delay, subject, kind}); }

  void scheduleWork(double work, Kind kind, Machine& machine) {
    const int shift = machine.node->shift;
    events.push({shift < 0 ? now + work : line.shifts[shift].after(now, work), &machine, kind});
  }

  bool happens(double chance) { return chance > 0 && uniform(random) <= chance; }

  void handle(const Event& event) {
    const auto machine = static_cast<Machine*>(event.subject);
    switch (event.kind) {
      case PassEnds: return endPass(*machine);
      case Fails: return fail(*machine);
      case Repaired: return endRepair(*machine);
      case ManualEnds: release(*machine->node); return startPass(*machine, 0);
      case TransitEnds: return wake(*static_cast<Node*>(event.subject));
      case CarrierReturns: return arrive(*static_cast<Carriers*>(event.subject));
      case Arrival: return admit(*machine);
      case Order: return sell(*machine);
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
      for (size_t i = 0; i < node.blocked.size();) {
        if (!unload(*node.blocked[i])) i++;
        else node.blocked.erase(node.blocked.begin() + i);
      }
      while (!node.idle.empty() && canStart(node)) start(node);
    }
    for (Crew& crew : crews)
      while (!crew.idle.empty() && !crew.asking.empty()) grant(crew);
  }

  bool canStart(const Node& node) const {
    for (const Carriers* loop : node.starts)
      if (loop->waiting < node.batch) return false;
    for (const Dock* dock : node.docks) {
      int missing = node.batch;
      for (auto part = dock->seated.begin(); missing > 0 && part != dock->seated.end(); ++part)
        missing -= part->arrives <= now;
      if (missing > 0) return false;
    }
    return true;
  }

  int nextProduct() {
    if (line.sequence.empty()) return 1 + mix(random);
    if (inSequence == line.sequence.size()) inSequence = 0;
    return line.sequence[inSequence++];
  }

  Part takePart(Node& node) {
    Part joined;
    wip += 1 - int(node.docks.size());
    if (&node == &nodes[0]) joined.product = nextProduct();
    for (Dock* dock : node.docks) {
      auto part = dock->seated.begin();
      while (part->arrives > now) ++part;
      joined.product = std::max(joined.product, part->product);
      joined.carriers |= part->carriers;
      if (part == dock->seated.begin()) dock->seated.pop_front();
      else dock->seated.erase(part);
    }
    for (Carriers* loop : node.starts) {
      joined.carriers |= loop->bit;
      loop->waiting--;
      if (loop->empty-- == loop->places) wake(nodes[loop->to]);
    }
    return joined;
  }

  void start(Node& node) {
    Machine& machine = *node.idle.front();
    node.idle.pop();
    machine.load.clear();
    machine.unloaded = 0;
    for (int i = 0; i < node.batch; i++) machine.load.push_back(takePart(node));

    machine.preparing = 0;
    if (machine.loads > 0) {
      if (machine.product != machine.load[0].product) machine.preparing += node.setup;
      for (Stop& stop : node.stops)
        if (stop.everyParts && machine.loads % stop.everyParts == 0) machine.preparing += stop.length.draw(random);
    }
    machine.loads++;
    machine.product = machine.load[0].product;
    if (node.resource < 0) return begin(machine, 0);
    machine.asked = now;
    crews[node.resource].asking.push_back(&machine);
  }

  void grant(Crew& crew) {
    const auto first = std::min_element(crew.asking.begin(), crew.asking.end(), [](Machine* a, Machine* b) {
      return a->asked != b->asked ? a->asked < b->asked : a->node > b->node;
    });
    Machine& machine = **first;
    crew.asking.erase(first);
    auto who = std::find(crew.idle.begin(), crew.idle.end(), machine.node);
    if (who == crew.idle.end()) who = crew.idle.begin();
    const double walk = *who && *who != machine.node ? crew.walk : 0;
    crew.idle.erase(who);
    begin(machine, walk);
  }

  void release(Node& node) {
    if (node.resource >= 0) crews[node.resource].idle.push_back(&node);
  }

  void begin(Machine& machine, double walk) {
    Node& node = *machine.node;
    if (node.manual.empty()) startPass(machine, walk + machine.preparing);
    else scheduleWork(walk + machine.preparing + node.manual[0].draw(random), ManualEnds, machine);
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
    scheduleWork(delay + span, ending, machine);
  }

  void fail(Machine& machine) {
    if (freeRepairers > 0) startRepair(machine);
    else broken.push(&machine);
  }

  void startRepair(Machine& machine) {
    Stop& stop = machine.node->stops[machine.failure];
    freeRepairers--;
    machine.untilFailure[machine.failure] = exponential(random, stop.mtbf);
    schedule(stop.length.draw(random), Repaired, &machine);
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
    if (node.manual.empty()) release(node);
    size_t good = 0;
    for (const Part& part : machine.load) {
      if (!happens(node.scrap)) finish(node, machine.load[good++] = part);
      else {
        leaveLine(part);
        freeSeats(node);
      }
    }
    machine.load.resize(good);
    if (good) node.blocked.push_back(&machine);
    else node.idle.push(&machine);
    wake(node);
  }

  void finish(Node& node, Part& part) {
    part.finished = now;
    part.ways = node.ways.size() == 1 ? 1 : waysOf(node, part);
    if (node.split == All) wip += node.ways.size() - 1;
  }

  unsigned waysOf(Node& node, const Part& part) {
    if (node.split == Alternate) return node.ways[node.turn++ % node.ways.size()]->bit;
    if (node.split != Settled) return (1u << node.ways.size()) - 1;
    double chance = uniform(random);
    unsigned rest = 0;
    for (const Way* way : node.ways) {
      if (std::count(way->products.begin(), way->products.end(), part.product)) return way->bit;
      if (way->share > 0 && (chance -= way->share) <= 0) return way->bit;
      if (way->share == 0 && way->products.empty()) rest = way->bit;
    }
    return rest ? rest : node.ways.back()->bit;
  }

  // Whether the machine is now free.
  bool unload(Machine& machine) {
    Node& node = *machine.node;
    for (; machine.unloaded < machine.load.size(); machine.unloaded++) {
      if (!leave(node, machine.load[machine.unloaded])) return false;
      freeSeats(node);
    }
    node.idle.push(&machine);
    return true;
  }

  static bool mayReturnCarriers(const Node& node, const Part& part) {
    for (const Carriers* loop : node.ends)
      if ((part.carriers & loop->bit) && loop->places && loop->empty >= loop->places) return false;
    return true;
  }

  // Whether the part, or its last piece, has gone.
  bool leave(Node& node, Part& part) {
    const size_t count = node.ways.size();
    for (size_t i = 0; i < count && part.ways; i++) {
      const size_t index = node.split == Turn ? (node.turn + i) % count : i;
      Way& way = *node.ways[index];
      if (!(part.ways & way.bit) || !way.hasRoom()) continue;
      Part piece = part;
      if (node.split == All && index > 0) piece.carriers = 0;
      if (!mayReturnCarriers(node, piece)) continue;
      if (node.split == Turn) node.turn = index + 1;
      part.ways = node.split == All ? part.ways & ~way.bit : 0;
      for (Carriers* loop : node.ends) {
        if (piece.carriers & loop->bit) sendBack(*loop);
        piece.carriers &= ~loop->bit;
      }
      send(way, piece);
    }
    return !part.ways;
  }

  void send(Way& way, Part part) {
    if (!way.dock) {
      goodParts++;
      return leaveLine(part);
    }
    Dock& dock = *way.dock;
    part.arrives = INFINITY;
    if (dock.freeSeats == 0) way.placed.push_back(part);
    else {
      dock.freeSeats--;
      dock.seated.push_back(part);
    }
    if (++way.gathered < way.lot) return;
    // The lot is the newest parts, which are on places unless there are too few of those.
    auto member = way.placed.rbegin();
    for (; way.gathered > 0 && member != way.placed.rend(); way.gathered--) (member++)->arrives = now + way.transit;
    for (member = dock.seated.rbegin(); way.gathered > 0; way.gathered--) (member++)->arrives = now + way.transit;
    if (way.transit > 0) schedule(way.transit, TransitEnds, dock.node);
    else if (!dock.node->idle.empty()) wake(*dock.node);
  }

  // The part of this link that is next for a seat: on a place, or else blocked on its machine.
  static const Part* firstInLine(const Way& way) {
    if (!way.placed.empty()) return &way.placed.front();
    for (const Machine* machine : way.from->blocked) {
      if (machine->unloaded == machine->load.size()) continue;
      const Part& part = machine->load[machine->unloaded];
      if ((part.ways & way.bit) && mayReturnCarriers(*way.from, part)) return &part;
    }
    return nullptr;
  }

  static Way* nextForSeat(const Dock& dock) {
    Way* best = dock.ways[0];
    if (dock.ways.size() == 1) return best;
    const Part* first = nullptr;
    for (Way* way : dock.ways) {
      const Part* part = firstInLine(*way);
      if (!part) continue;
      if (first && (way->priority != best->priority ? best->priority : first->finished <= part->finished)) continue;
      first = part;
      best = way;
    }
    return best;
  }

  void freeSeats(Node& node) {
    for (Dock* dock : node.docks) {
      Way& way = *nextForSeat(*dock);
      if (!way.from->blocked.empty()) wake(*way.from);
      if (way.placed.empty()) dock->freeSeats++;
      else {
        dock->seated.push_back(way.placed.front());
        way.placed.pop_front();
      }
    }
  }

  void admit(Machine& source) {
    Node& node = *source.node;
    scheduleWork(node.time.draw(random), Arrival, source);
    if (!node.ways[0]->hasRoom() || !canStart(node)) return;
    Part part = takePart(node);
    if (happens(node.scrap)) return leaveLine(part);
    finish(node, part);
    leave(node, part);
  }

  void sell(Machine& customer) {
    Node& node = *customer.node;
    scheduleWork(node.time.draw(random), Order, customer);
    Way& stock = *node.docks[0]->ways[0];
    if (stock.placed.empty() || stock.placed.front().arrives > now) return;
    goodParts++;
    leaveLine(stock.placed.front());
    stock.placed.pop_front();
    wake(*stock.from);
  }

  void leaveLine(const Part& part) {
    wip--;
    for (unsigned held = part.carriers; held; held &= held - 1) sendBack(loops[__builtin_ctz(held)]);
  }

  void sendBack(Carriers& loop) {
    loop.empty++;
    if (loop.transit > 0) schedule(loop.transit, CarrierReturns, &loop);
    else arrive(loop);
  }

  void arrive(Carriers& loop) {
    if (++loop.waiting == nodes[loop.from].batch) wake(nodes[loop.from]);
  }

  Line line;
  Random random;
  std::discrete_distribution<int> mix;
  int freeRepairers;
  std::vector<Node> nodes;
  std::vector<Crew> crews;
  // Deques, since others point into them while they grow.
  std::deque<Machine> machines;
  std::deque<Way> ways;
  std::deque<Dock> docks;
  std::deque<Carriers> loops;
  std::priority_queue<Event> events;
  std::queue<Machine*> broken;
  std::vector<Node*> awake;
  size_t inSequence = 0;
  long goodParts = 0, target = 0, wip = 0;
  double now = 0;
};

int main(int argc, char** argv) { return runBatches<EventList>(argc, argv); }
