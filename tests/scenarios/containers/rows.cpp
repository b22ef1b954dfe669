// Built twice: with -DOPTIMISED at -O2, and at -O0. The program is correct.
#include <cstdio>
#include <vector>

using Row = std::vector<int>;
void replace_first_by_last(std::vector<Row> &rows);
void append_at(Row &row, Row::iterator place);

#ifdef OPTIMISED
// The last row is destroyed, so the stores that would empty it are left out.
void replace_first_by_last(std::vector<Row> &rows) {
   Row last = std::move(rows.back());
   rows.pop_back();
   last.push_back(2);
   rows.front().swap(last);
}

void append_at(Row &row, Row::iterator place) { row.insert(place, 3); }
#else
int main() {
   std::vector<Row> rows(2, Row{1});
   rows.back().reserve(8);
   const int *kept = rows.back().data();
   replace_first_by_last(rows);
   printf("%d", kept[1]);
   append_at(rows.front(), rows.front().end());
   printf("%d\n", kept[2]);
}
#endif
