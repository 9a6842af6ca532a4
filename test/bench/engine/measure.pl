% Runs query/1 of the benchmark loaded beside it, and prints the three lines that measure.hpp does.
measure(Size) :-
    statistics(process_cputime, Start), query(Size), statistics(process_cputime, End),
    Seconds is End - Start, peak_memory(Peak),
    format("~w~n~w~n", [Seconds, Peak]),
    forall(find_chr_constraint(Atom), format("~w ", [Atom])), nl.

peak_memory(Peak) :-
    read_file_to_string('/proc/self/status', Status, []),
    split_string(Status, " \t\n", " \t\n", Words),
    once(append(_, ["VmHWM:", Peak|_], Words)).
