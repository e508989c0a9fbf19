% Reading terms, characters and lines.

%! open(File, Mode, Stream, Options): Like open/3. The Options are ignored.
open(File, Mode, Stream, _) :- open(File, Mode, Stream).

%! see(File): Opens File as the current input.
see(File) :- ( File == user -> set_input(user_input) ; open(File, read, Stream), set_input(Stream) ).

%! seen: Closes the current input.
seen :- current_input(Stream), close(Stream).

%! tell(File): Opens File as the current output.
tell(File) :- ( File == user -> set_output(user_output) ; open(File, write, Stream), set_output(Stream) ).

%! told: Closes the current output.
told :- current_output(Stream), close(Stream).

%! read(Term): Reads a term up to its full stop, or gives end_of_file.
read(Term) :- current_input(Stream), read(Stream, Term).

%! read(Stream, Term): Like read/1, from Stream.
read(Stream, Term) :- '$read'(Stream, Term, _).

%! read_term(Term, Options): Like read/1. The option variable_names(Bindings) gives Name=Variable for its variables.
read_term(Term, Options) :- current_input(Stream), read_term(Stream, Term, Options).

%! read_term(Stream, Term, Options): Like read_term/2, from Stream.
read_term(Stream, Term, Options) :-
    '$read'(Stream, Term, Bindings),
    ( memberchk(variable_names(Names), Options) -> Names = Bindings ; true ).

%! get_code(Code): Reads a character's code, or -1 at the end.
get_code(Code) :- current_input(Stream), get_code(Stream, Code).

%! get_char(Char): Reads a character, or gives end_of_file.
get_char(Char) :- current_input(Stream), get_char(Stream, Char).

%! get_char(Stream, Char): Like get_char/1, from Stream.
get_char(Stream, Char) :- get_code(Stream, Code), code_char(Code, Char).

%! peek_char(Char): Like get_char/1, but leaves the character unread.
peek_char(Char) :- current_input(Stream), peek_char(Stream, Char).

%! peek_char(Stream, Char): Like peek_char/1, from Stream.
peek_char(Stream, Char) :- peek_code(Stream, Code), code_char(Code, Char).

code_char(Code, Char) :- ( Code < 0 -> Char = end_of_file ; char_code(Read, Code), Char = Read ).

%! at_end_of_stream(Stream): Nothing is left to read.
at_end_of_stream(Stream) :- peek_code(Stream, -1).

%! read_line_to_codes(Stream, Codes): Reads a line without its line break, or gives end_of_file.
read_line_to_codes(Stream, Codes) :-
    ( at_end_of_stream(Stream) -> Codes = end_of_file ; rest_of_line(Stream, Line), Codes = Line ).

rest_of_line(Stream, Codes) :-
    get_code(Stream, Code),
    (   ( Code < 0 ; Code =:= 10 ) -> Codes = []
    ;   Code =:= 13 -> rest_of_line(Stream, Codes)
    ;   Codes = [Code|Rest], rest_of_line(Stream, Rest)
    ).

%! read_line_to_string(Stream, String): Like read_line_to_codes/2, for a string.
read_line_to_string(Stream, String) :-
    read_line_to_codes(Stream, Codes),
    ( Codes == end_of_file -> String = Codes ; string_codes(Line, Codes), String = Line ).

%! read_line(Stream, Codes): The same as read_line_to_codes/2.
read_line(Stream, Codes) :- read_line_to_codes(Stream, Codes).

%! read_line(Codes): Like read_line/2, from the current input.
read_line(Codes) :- current_input(Stream), read_line_to_codes(Stream, Codes).

%! skip_line: Reads past the next line break.
skip_line :- read_line(_).
