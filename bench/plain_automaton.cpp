// Fixed points in any Av(B), by the method of docs/internals/automaton.md with no normal form and no tuning.
// Usage: plain_automaton N T PATTERN...   prints the sum of T^(fixed points) at length N, modulo 2^128.
// N <= 63, T >= 0, and patterns are words of at most 9 digits. Counts of states go to stderr.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>
using namespace std;
using Count = unsigned __int128;
using Mask = uint64_t;

struct Pattern {
    vector<int> values, places;            // a permutation and its inverse
    int tail;                              // without the first entry
    vector<vector<vector<int>>> copies_of; // each other pattern's occurrences in this one
};
vector<Pattern> patterns;
map<vector<int>, int> pattern_numbers;

vector<int> standard(vector<int> word) {
    auto sorted = word;
    sort(sorted.begin(), sorted.end());
    for (int &v : word) v = lower_bound(sorted.begin(), sorted.end(), v) - sorted.begin();
    return word;
}

int number(vector<int> word) {
    word = standard(word);
    if (auto known = pattern_numbers.find(word); known != pattern_numbers.end()) return known->second;
    Pattern p{word, word, word.size() > 1 ? number({word.begin() + 1, word.end()}) : -1, {}};
    for (size_t i = 0; i < word.size(); i++) p.places[word[i]] = i;
    patterns.push_back(p);
    return pattern_numbers[word] = patterns.size() - 1;
}

void find_copies(Pattern &p) {
    p.copies_of.resize(patterns.size());
    for (int subset = 1; subset < 1 << p.values.size(); subset++) {
        vector<int> at, word;
        for (size_t i = 0; i < p.values.size(); i++)
            if (subset >> i & 1) at.push_back(i), word.push_back(p.values[i]);
        if (auto known = pattern_numbers.find(standard(word)); known != pattern_numbers.end())
            p.copies_of[known->second].push_back(at);
    }
}

// A pattern that the rest must avoid, with entry i among the unused values of ranks low[i]..high[i].
struct Obstruction {
    uint8_t pattern, length;
    int8_t low[9], high[9];
    bool operator<(const Obstruction &o) const { return memcmp(this, &o, sizeof o) < 0; }
    bool operator==(const Obstruction &o) const { return !memcmp(this, &o, sizeof o); }

    bool tighten() { // false if it can no longer occur
        auto &at = patterns[pattern].places;
        for (int r = 1; r < length; r++) low[at[r]] = max<int>(low[at[r]], low[at[r - 1]] + 1);
        for (int r = length - 2; r >= 0; r--) high[at[r]] = min<int>(high[at[r]], high[at[r + 1]] - 1);
        for (int i = 0; i < length; i++)
            if (low[i] > high[i]) return false;
        return true;
    }
    bool lose(int rank) {
        for (int i = 0; i < length; i++) low[i] -= low[i] > rank, high[i] -= high[i] >= rank;
        return tighten();
    }
    Obstruction after_first(int rank) const {
        auto &values = patterns[pattern].values;
        Obstruction rest{uint8_t(patterns[pattern].tail), uint8_t(length - 1), {}, {}};
        for (int i = 1; i < length; i++) {
            rest.low[i - 1] = values[i] > values[0] ? max<int>(low[i], rank + 1) : low[i];
            rest.high[i - 1] = values[i] < values[0] ? min<int>(high[i], rank - 1) : high[i];
        }
        return rest;
    }
    bool covers(const Obstruction &o) const { // every occurrence of o holds one of this
        for (auto &at : patterns[o.pattern].copies_of[pattern]) {
            int i = 0;
            while (i < length && low[i] <= o.low[at[i]] && o.high[at[i]] <= high[i]) i++;
            if (i == length) return true;
        }
        return false;
    }
};
using State = vector<Obstruction>;

bool step(const State &state, int rank, State &next) { // false if a pattern is now certain
    State all;
    for (auto o : state) {
        if (o.low[0] <= rank && rank <= o.high[0]) {
            auto rest = o.after_first(rank);
            if (rest.tighten() && rest.lose(rank)) {
                if (rest.length <= 1) return false;
                all.push_back(rest);
            }
        }
        if (o.lose(rank)) all.push_back(o);
    }
    sort(all.begin(), all.end());
    all.erase(unique(all.begin(), all.end()), all.end());
    for (auto &o : all)
        if (none_of(all.begin(), all.end(), [&](auto &other) { return &other != &o && other.covers(o); }))
            next.push_back(o);
    return true;
}

struct Node {
    vector<int> next;   // by the rank of the next value, or -1
    Count completions;
    vector<Mask> cells; // cells[d]: the ranks that can stand d places further on
};
struct Level {
    vector<Node> nodes;
    unordered_map<string, int> by_state, by_successors;
} levels[64];

int build(int m, const State &state) { // m values are unused
    Level &level = levels[m];
    string key((const char *)state.data(), state.size() * sizeof(Obstruction));
    if (auto known = level.by_state.find(key); known != level.by_state.end()) return known->second;
    vector<int> next(m, -1);
    for (int rank = 0; rank < m; rank++)
        if (State after; step(state, rank, after)) next[rank] = build(m - 1, after);
    if (m && *max_element(next.begin(), next.end()) < 0) return level.by_state[key] = -1;
    auto [same, is_new] = level.by_successors.try_emplace(string((const char *)next.data(), 4 * m), level.nodes.size());
    if (is_new) {
        Node node{next, m == 0, vector<Mask>(m)};
        for (int rank = 0; rank < m; rank++) {
            if (next[rank] < 0) continue;
            Node &child = levels[m - 1].nodes[next[rank]];
            Mask below = (Mask(1) << rank) - 1;
            node.completions += child.completions;
            node.cells[0] |= Mask(1) << rank;
            for (int d = 0; d < m - 1; d++) node.cells[d + 1] |= (child.cells[d] & below) | (child.cells[d] & ~below) << 1;
        }
        level.nodes.push_back(node);
    }
    return level.by_state[key] = same->second;
}

// The diagonal's cells that can still be filled: the i-th bit of `places` goes with the i-th of `ranks`.
struct Pair {
    Mask places, ranks;
    int node;
    bool operator==(const Pair &o) const { return places == o.places && ranks == o.ranks && node == o.node; }
};
struct PairHash {
    size_t operator()(const Pair &p) const {
        Mask h = p.places * 0x9E3779B97F4A7C15 ^ p.ranks * 0xC2B2AE3D27D4EB4F ^ p.node * 0x165667B19E3779F9;
        return h ^ h >> 29;
    }
};

Count sweep(int n, int root, unsigned t, size_t &pairs) {
    Count total = n == 0;
    unordered_map<Pair, Count, PairHash> layer{{{(Mask(1) << n) - 1, (Mask(1) << n) - 1, root}, 1}};
    for (int m = n; m > 0; m--) {
        unordered_map<Pair, Count, PairHash> following;
        pairs += layer.size();
        for (auto &[pair, weight] : layer)
            for (int rank = 0; rank < m; rank++) {
                Pair after{0, 0, levels[m].nodes[pair.node].next[rank]};
                Count w = pair.places & 1 && __builtin_ctzll(pair.ranks) == rank ? weight * t : weight;
                if (after.node < 0 || !w) continue;
                Node &child = levels[m - 1].nodes[after.node];
                for (Mask p = pair.places, q = pair.ranks; p; p &= p - 1, q &= q - 1) {
                    int d = __builtin_ctzll(p) - 1, r = __builtin_ctzll(q);
                    if (d < 0 || r == rank) continue;
                    r -= r > rank;
                    if (child.cells[d] >> r & 1) after.places |= Mask(1) << d, after.ranks |= Mask(1) << r;
                }
                if (after.places) following[after] += w;
                else total += w * child.completions;
            }
        layer.swap(following);
    }
    return total;
}

int main(int argc, char **argv) {
    int n = atoi(argv[1]), t = atoi(argv[2]);
    State start;
    for (int a = 3; a < argc; a++) {
        Obstruction o{uint8_t(number({argv[a], argv[a] + strlen(argv[a])})), uint8_t(strlen(argv[a])), {}, {}};
        fill_n(o.high, o.length, n - 1);
        if (o.tighten()) start.push_back(o);
    }
    for (auto &p : patterns) find_copies(p);
    int root = build(n, start);
    size_t states = 0, dead = 0, nodes = 0, pairs = 0;
    Count total = root < 0 ? 0 : t == 1 ? levels[n].nodes[root].completions : sweep(n, root, t, pairs);
    for (auto &level : levels) {
        states += level.by_state.size(), nodes += level.nodes.size();
        for (auto &entry : level.by_state) dead += entry.second < 0;
    }
    string digits;
    do digits.insert(0, 1, '0' + total % 10);
    while (total /= 10);
    puts(digits.c_str());
    fprintf(stderr, "%zu states (%zu dead), %zu nodes, %zu pairs\n", states, dead, nodes, pairs);
    fflush(stdout);
    _Exit(0); // without freeing the tables
}
