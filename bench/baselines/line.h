// Reads the line that model.js writes. The fields are in the same order there.
#pragma once
#include <istream>
#include <string>
#include <vector>

#include "times.h"

struct Stop {
  double mtbf;
  long everyParts;
  Time length;
};

struct Station {
  int next, buffer, batch;
  bool arrivals;
  double transit, rework, scrap, setup;
  Time time;
  std::vector<double> machineFactors, productFactors;
  std::vector<Stop> stops;
};

struct Line {
  int pallets, repairers;
  std::vector<double> shares;
  std::vector<int> sequence;
  std::vector<Station> stations;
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

inline std::istream& operator>>(std::istream& in, Station& s) {
  return in >> s.next >> s.buffer >> s.batch >> s.arrivals >> s.transit >> s.rework >> s.scrap >> s.setup >> s.time >>
         s.machineFactors >> s.productFactors >> s.stops;
}

inline std::istream& operator>>(std::istream& in, Line& line) {
  return in >> line.pallets >> line.repairers >> line.shares >> line.sequence >> line.stations;
}
