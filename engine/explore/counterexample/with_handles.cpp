#include "engine/explore/counterexample/with_handles.hpp"

// While `main` waits for a group, the real `main` can only pass joins, which nobody sees. So every
// other thread takes the same steps in both spaces. The real `main` is run whenever that costs no
// switch, and sits out as many of its later steps as it has taken early.
namespace ainfc::explore {

Route with_handles(Space& from, const Route& route, std::size_t* mark) {
  Space& to = from.with_handles();
  if (&to == &from) return route;
  Cursor ticketed(from);
  Cursor real(to);
  std::size_t steps_ahead = 0;
  const auto can_run_main = [&] { return !to.step(real.state(), 0).results.empty(); };
  const auto catch_up = [&] {
    while (from.step(ticketed.state(), 0).waits_for_group() && can_run_main()) {
      if (to.slots().thread(real.advance(0, 0).thread).stop == Stop::Yield) ++steps_ahead;
    }
  };
  const std::size_t marked = mark != nullptr ? *mark : SIZE_MAX;
  for (const Move& move : route) {
    if (ticketed.route().size() == marked) {
      catch_up();
      *mark = real.route().size();
    }
    const Result& result = ticketed.advance(move);
    if (move.thread == 0 && steps_ahead > 0) {
      --steps_ahead;
    } else if (move.thread != 0 || can_run_main()) {
      const Position position = real.position_of(move.thread).value();
      if (move.result >= to.step(real.state(), position).results.size() ||
          real.advance(move).kind != result.kind) {
        from.query().give_up_tickets();
      }
    }
    if (result.has_next_state() && (move.thread == 0 || result.thread < kAlive)) catch_up();
  }
  return real.route();
}

}  // namespace ainfc::explore
