// Reads the line that model.js writes. The fields are in the same order there.
#pragma once
#include <cmath>
#include <istream>
#include <string>
#include <vector>

#include "times.h"

struct Stop {
  double mtbf;
  long everyParts;
  Time length;
};

struct Link {
  // A link to -1 leaves the line. One with no share and no products takes the rest.
  int to, buffer, lot;
  bool priority;
  double transit, share;
  std::vector<int> products;
};

enum Split { Settled, First, Turn, Alternate, All };

struct Station {
  int split, batch, resource, shift;
  bool arrivals, orders, takesAny;
  double rework, scrap, setup;
  Time time;
  // One time, or none.
  std::vector<Time> manual;
  std::vector<double> machineFactors, productFactors;
  std::vector<Stop> stops;
  std::vector<Link> links;
};

struct Loop {
  int from, to, count, places;
  double transit;
};

struct Resource {
  int count;
  double walk;
};

struct Shift {
  double period;
  // The start and the end of each open stretch in turn.
  std::vector<double> edges;

  // When `work` ends that begins at `now` and stands still while the shift is closed.
  double after(double now, double work) const {
    for (double start = std::floor(now / period) * period;; start += period) {
      for (size_t i = 0; i < edges.size(); i += 2) {
        const double from = std::max(now, start + edges[i]), open = start + edges[i + 1] - from;
        if (open >= work) return from + work;
        if (open > 0) work -= open;
      }
    }
  }
};

struct Line {
  int pallets, repairers;
  std::vector<double> shares;
  std::vector<int> sequence;
  std::vector<Station> stations;
  std::vector<Loop> loops;
  std::vector<Resource> resources;
  std::vector<Shift> shifts;
};

template <class Item>
std::istream& operator>>(std::istream& in, std::vector<Item>& list) {
  size_t length = 0;
  in >> length;
  list.resize(length);
  for (Item& item : list) in >> item;
  return in;
}

inline std::istream& operator>>(std::istream& in, Time& time) {
  std::string kind;
  std::vector<double> parameters;
  if (in >> kind >> parameters) time = Time(kind, parameters);
  return in;
}

inline std::istream& operator>>(std::istream& in, Stop& stop) {
  return in >> stop.mtbf >> stop.everyParts >> stop.length;
}

inline std::istream& operator>>(std::istream& in, Link& l) {
  return in >> l.to >> l.buffer >> l.lot >> l.priority >> l.transit >> l.share >> l.products;
}

inline std::istream& operator>>(std::istream& in, Station& s) {
  return in >> s.split >> s.batch >> s.resource >> s.shift >> s.arrivals >> s.orders >> s.takesAny >> s.rework >>
         s.scrap >> s.setup >> s.time >> s.manual >> s.machineFactors >> s.productFactors >> s.stops >> s.links;
}

inline std::istream& operator>>(std::istream& in, Loop& loop) {
  return in >> loop.from >> loop.to >> loop.count >> loop.places >> loop.transit;
}

inline std::istream& operator>>(std::istream& in, Resource& resource) { return in >> resource.count >> resource.walk; }

inline std::istream& operator>>(std::istream& in, Shift& shift) { return in >> shift.period >> shift.edges; }

inline std::istream& operator>>(std::istream& in, Line& line) {
  return in >> line.pallets >> line.repairers >> line.shares >> line.sequence >> line.stations >> line.loops >>
         line.resources >> line.shifts;
}
