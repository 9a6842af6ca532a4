#include "machine/Store.h"

#include <algorithm>

namespace chrconf::machine {

static constexpr uint32_t HistoryBuckets = 1024;

static uint32_t bucketOf(RuleId Rule, std::span<const AtomId> Tuple) {
  uint64_t Hash = mix(0, Rule);
  for (const AtomId Id : Tuple)
    Hash = mix(Hash, Id);
  return static_cast<uint32_t>(Hash % HistoryBuckets);
}

std::vector<AtomId> Store::living() const {
  std::vector<AtomId> All;
  for (ConstraintId Constraint = 0; Constraint < waiting(); ++Constraint)
    All.insert(All.end(), Living[Constraint].begin(), Living[Constraint].end());
  Work.spend(All.size() + Living.size() / 8);
  std::sort(All.begin(), All.end());
  return All;
}

std::vector<AtomId> Store::livingAt(Mark Then, AtomId Count) const {
  Work.spend(1 + (Count + Trail.size() - Then) / 8);
  std::vector<AtomId> All;
  for (AtomId Id = 0; Id < Count; ++Id)
    if (Atoms[Id].IsAlive)
      All.push_back(Id);
  for (const auto &[What, Id] : std::span(Trail).subspan(Then))
    if (What == Change::Removed && Id < Count)
      All.push_back(Id);
  std::sort(All.begin(), All.end());
  return All;
}

AtomId Store::add(Term Value, ConstraintId Constraint, std::optional<RuleId> Origin) {
  Work.spend(cost::Step);
  const AtomId Id = size();
  Atoms.push_back({std::move(Value), Constraint, Origin});
  Living[Constraint].push_back(Id);
  Trail.emplace_back(Change::Added, Id);
  return Id;
}

void Store::remove(AtomId Id) {
  std::vector<AtomId> &Peers = Living[Atoms[Id].Constraint];
  Work.spend(1 + Peers.size() / 64);
  Peers.erase(std::lower_bound(Peers.begin(), Peers.end(), Id));
  Atoms[Id].IsAlive = false;
  Trail.emplace_back(Change::Removed, Id);
}

void Store::beginActivation(AtomId Id) {
  ++Atoms[Id].Activations;
  Trail.emplace_back(Change::Began, Id);
}

void Store::endActivation(AtomId Id) {
  --Atoms[Id].Activations;
  Trail.emplace_back(Change::Ended, Id);
}

bool Store::hasFired(RuleId Rule, std::span<const AtomId> Tuple) const {
  for (uint32_t Link = Buckets.empty() ? 0 : Buckets[bucketOf(Rule, Tuple)]; Link != 0;) {
    Work.spend();
    const Propagation &Entry = History[Link - 1];
    if (Entry.Rule == Rule && std::equal(Tuple.begin(), Tuple.end(), atomsOf(Entry).begin()))
      return true;
    Link = Entry.Older;
  }
  return false;
}

void Store::recordFiring(RuleId Rule, std::span<const AtomId> Tuple) {
  Buckets.resize(HistoryBuckets);
  const uint32_t Bucket = bucketOf(Rule, Tuple);
  History.push_back({Rule, static_cast<uint32_t>(Tuples.size()),
                     static_cast<uint32_t>(Tuple.size()), Bucket, Buckets[Bucket]});
  Buckets[Bucket] = static_cast<uint32_t>(History.size());
  Tuples.insert(Tuples.end(), Tuple.begin(), Tuple.end());
  Trail.emplace_back(Change::Fired, 0);
  for (const AtomId Id : Tuple) {
    if (Tuple.size() > 1 && !Atoms[Id].HasJointHistory) {
      Atoms[Id].HasJointHistory = true;
      Trail.emplace_back(Change::Joined, Id);
    }
  }
}

void Store::undo(Mark To) {
  for (; Trail.size() > To; Trail.pop_back()) {
    const auto [What, Id] = Trail.back();
    switch (What) {
    case Change::Added:
      Living[Atoms[Id].Constraint].pop_back();
      Atoms.pop_back();
      break;
    case Change::Removed: {
      std::vector<AtomId> &Peers = Living[Atoms[Id].Constraint];
      Peers.insert(std::lower_bound(Peers.begin(), Peers.end(), Id), Id);
      Atoms[Id].IsAlive = true;
      break;
    }
    case Change::Began:
      --Atoms[Id].Activations;
      break;
    case Change::Ended:
      ++Atoms[Id].Activations;
      break;
    case Change::Joined:
      Atoms[Id].HasJointHistory = false;
      break;
    case Change::Fired:
      Buckets[History.back().Bucket] = History.back().Older;
      Tuples.resize(History.back().First);
      History.pop_back();
      break;
    }
  }
}

} // namespace chrconf::machine
