export async function pictureTour() {}
