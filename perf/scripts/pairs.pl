# Counts the pairs of neighbouring words in a file's first lines.
use strict;
my %count;
while (<>) {
   $count{"$1 $2"}++ while /(\w+) (?=(\w+))/g;
   last if $. == 2500;
}
my @common = sort { $count{$b} <=> $count{$a} or $a cmp $b } grep { $count{$_} > 2 } keys %count;
print "$_ $count{$_}\n" for @common[0 .. 9];
