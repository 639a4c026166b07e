// A whole program that does nothing but print the answer that it is given.
console.log(process.argv[2]);
