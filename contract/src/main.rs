//! Prints the JSON Schema of the operations.

fn main() {
    println!("{:#}", isomac_operations::schema::document());
}
