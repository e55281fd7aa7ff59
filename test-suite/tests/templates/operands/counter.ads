package Counter is
   Value : Integer := 0;
end Counter;
