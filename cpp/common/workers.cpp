#include "common/workers.h"

#include "common/denormals.h"
#include "common/team.h"

namespace depthmend {

Workers::Workers(int wanted) : wanted_(wanted) {
  if (wanted < 2) return;
  team_ = {new Team(wanted), [](Team* team) {
             if (!team->is_orphaned()) delete team;
           }};
  threads_ = team_->size();
}

bool Workers::serves(int wanted) const {
  return wanted == wanted_ && (team_ == nullptr || !team_->is_orphaned());
}

void Workers::for_parts(int parts, Callback<int, int> body) const {
  const FlushDenormals flush;
  if (parts > 1 && threads_ > 1) return team_->run(parts, body);
  for (int part = 0; part < parts; ++part) body(part, 0);
}

}  // namespace depthmend
