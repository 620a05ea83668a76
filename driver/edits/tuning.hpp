#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

// The heuristic constants of the search for edits. They are counts and never times, so a search
// ends alike on every machine.
namespace ainfc::edits {

inline constexpr std::size_t kMostEdits = 3;
/// What is added to the weight of an edit, which is 2: for a new mutex in a model that has locks,
inline constexpr std::size_t kWeightBesideLocks = 3;
/// for one mutex that guards independent data,
inline constexpr std::size_t kWeightOfSharing = 5;
/// and for an edit that passes more often than it is right.
inline constexpr std::size_t kWeightOfLastResort = 4;
/// A critical section takes in at most so many further statements that touch shared data.
inline constexpr std::size_t kLongestSection = 10;
/// The likeliest locks of one function, or objects of one kind, that are tried.
inline constexpr std::size_t kObjectsTried = 4;
/// How many proposals are tried on the user's model, and on one that has been edited.
inline constexpr std::size_t kFirstProposals = 1500;
inline constexpr std::size_t kLaterProposals = 150;
/// How many edited models that still fail are edited further, for each number of edits.
inline constexpr std::size_t kBeamWidth = 5;
/// They are chosen among so many.
inline constexpr std::size_t kBeamCandidates = 40;
/// A wrong edit can make a model endless, so a check that passes one of these numbers of states
/// waits until the others have had their turn.
inline constexpr std::array<std::uint64_t, 2> kStateLimits{3'000'000, UINT64_MAX};
/// After a repair that loses lines, so many more are tried in the hope of one that loses none.
inline constexpr std::size_t kLossyRepairs = 4;
/// How many failing executions are kept to try proposals on.
inline constexpr std::size_t kMostScripts = 24;
/// Such an execution goes on for at most so many steps after its script has ended.
inline constexpr std::size_t kStepsAfterScript = 600;

}  // namespace ainfc::edits
